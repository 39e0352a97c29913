#pragma once

#include <vector>

#include "analysis/types/slip.h"
#include "analysis/types/typing.h"

namespace relata::analysis::types {

/// The calls of a relation by itself that do not go with how their clause takes a parameter apart:
/// on the whole where a part is left unused, or on the last item where a tail was meant.
std::vector<Slip> findRecursionSlips(const Patterns& patterns, const Typing& typing);

}  // namespace relata::analysis::types
