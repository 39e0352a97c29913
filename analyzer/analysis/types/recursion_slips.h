#pragma once

#include <vector>

#include "analysis/types/slip.h"
#include "analysis/types/typing.h"

namespace relata::analysis::types {

/// Recursion that does not go with how a term is taken apart: on the whole where a part is left
/// unused, or on the last item of a list where its tail was meant.
std::vector<Slip> findRecursionSlips(const Patterns& patterns, const Typing& typing);

}  // namespace relata::analysis::types
