#pragma once

#include <vector>

#include "analysis/types/inference.h"

namespace relata::analysis::types {

/// The symbols in the terms and the directives of the user's files, for `Types::tags`. `typeAt`
/// has the type of each pattern.
std::vector<TagOccurrence> findTags(const Patterns& patterns, const Components& components,
                                    const Declared& declared, const std::vector<TypeId>& typeAt);

}  // namespace relata::analysis::types
