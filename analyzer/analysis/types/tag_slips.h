#pragma once

#include <vector>

#include "analysis/types/declared.h"
#include "analysis/types/slip.h"
#include "analysis/types/tag_sites.h"

namespace relata::analysis::types {

/// The tags whose spelling or length stands alone in their type, or that have no counterpart.
/// What is declared is taken to be meant.
std::vector<Slip> findTagSlips(const Program& program, const TagSites& sites,
                               const Declared& declared);

}  // namespace relata::analysis::types
