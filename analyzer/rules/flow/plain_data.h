#pragma once

#include <vector>

#include "rules/rule.h"

namespace relata::rules {

/// By relation: whether the project's own unifier may treat a term of it, or of a relation that it
/// calls, otherwise than the analysis does. Such a term may be other than a pair or an ordinary
/// atom, or is a symbol that the implementation quotes, as it must to know a tag.
std::vector<bool> relationsWithOwnTerms(const Context& context);

}  // namespace relata::rules
