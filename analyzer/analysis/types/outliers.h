#pragma once

#include <vector>

#include "analysis/summaries/summaries.h"
#include "analysis/types/inference.h"
#include "analysis/types/slip.h"
#include "base/budget.h"

namespace relata::analysis::types {

/// The goals that disagree with the types which all the other goals give, and agree after one edit.
/// It looks at the relations that share types with those of `entry`, and at no query. Each goal is
/// left out in turn, by halves, so that n goals are applied n log n times. `patterns` is edited on
/// the way, and left as it was. `memo` remembers the sets of relations that have none.
std::vector<Slip> findOutliers(Patterns& patterns, const Summaries& summaries,
                               const Inference& inference, const SourceFile& entry, Budget& budget,
                               Memo* memo);

}  // namespace relata::analysis::types
