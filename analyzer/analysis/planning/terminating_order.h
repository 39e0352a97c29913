#pragma once

#include <cstdint>
#include <vector>

#include "analysis/termination/loops.h"

namespace relata::analysis {

/// A new order for the goals written directly in one conjunction.
struct Reordering {
  /// The conjunction is in the relation of this goal of the loop's path.
  std::uint32_t step = 0;
  GoalId conjunction = 0;
  std::vector<GoalId> order;
};

/// Goal orders under which the search that has `loop` is proved to end; empty when none is found.
std::vector<Reordering> findTerminatingOrder(const Summaries& summaries, RelationId root,
                                             Mode given, const Loop& loop);

}  // namespace relata::analysis
