#pragma once

#include <vector>

#include "analysis/types/slip.h"
#include "analysis/types/tag_sites.h"

namespace relata::analysis::types {

/// The patterns that fit none of the terms which queries and tests have with their tag, and fit
/// them all after one edit. `patterns` is edited on the way, and left as it was.
std::vector<Slip> findSampleSlips(Patterns& patterns, const TagSites& sites);

}  // namespace relata::analysis::types
