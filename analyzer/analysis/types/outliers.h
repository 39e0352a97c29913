#pragma once

#include <vector>

#include "analysis/types/inference.h"
#include "analysis/types/slip.h"
#include "base/budget.h"

namespace relata::analysis::types {

/// The goals that disagree with the types which all the other goals give, and agree after one edit.
/// It looks at the relations that share types with those of `entry`, and at no query. Each goal is
/// left out in turn, by halves, so that n goals are applied n log n times. `patterns` is edited on
/// the way, and left as it was.
std::vector<Slip> findOutliers(Patterns& patterns, const Components& components,
                               const Inference& inference, const SourceFile& entry, Budget& budget);

}  // namespace relata::analysis::types
