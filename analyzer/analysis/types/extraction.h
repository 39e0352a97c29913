#pragma once

#include "analysis/summaries/summaries.h"
#include "analysis/types/types.h"

namespace relata::analysis::types {

/// The types of a whole program, its queries and tests included.
Types inferTypes(const Program& program, const Summaries& summaries);

}  // namespace relata::analysis::types
