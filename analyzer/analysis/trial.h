#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/loops.h"
#include "analysis/needs.h"
#include "analysis/remedy.h"

namespace relata::analysis {

/// Enough to find the loops that people write, and little enough to spend on every query.
constexpr std::int64_t fuelToFindLoop = 12'000;

/// What goes wrong when a query runs, or a relation in one mode.
struct Trial {
  Needs needs;
  /// Set when the search never ends: it wants all answers, or more than there can be.
  std::optional<Loop> loop;
  std::vector<Reordering> remedy;
  /// For a query with a count and a loop: there are no more answers than this.
  std::uint64_t mostAnswers = 0;
  /// For a test that expects answers and can have none: where its longest path fails.
  GoalPath deadEnd;
};

Trial tryQuery(const Knowledge& knowledge, RelationId id, Machine& machine);
/// With ground values for `in`, which are to make `out` ground and the search finite.
Trial tryMode(const Knowledge& knowledge, RelationId id, Mode in, Mode out, Machine& machine);
/// With whatever arguments it needs, so that only faults of its own show.
Trial tryAnyMode(const Knowledge& knowledge, RelationId id, Machine& machine);

}  // namespace relata::analysis
