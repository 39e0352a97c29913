#pragma once

#include <cstdint>
#include <optional>

#include "analysis/summaries/symbolic_search.h"
#include "analysis/symbolic/goal_order.h"

namespace relata::analysis {

/// Evidence of an endless search: with the goals as written, a call comes back to its own
/// relation with arguments that rule out no more than before, so it does so for ever.
struct Loop {
  /// Ends at the call that recurs.
  GoalPath path;
  /// The index in `path` of the first call on the recursion; `none` when the root is on it.
  std::uint32_t entry = none;
  /// The arguments that are ground at that first call.
  Mode entryMode = 0;
  /// The arguments that are unbound at the call that recurs.
  Mode unbound = 0;
  /// No goal suspends on the way round.
  bool spins = false;
  /// This dialect's search is caught in the loop before it can give a single answer.
  bool precedesAnswers = false;
};

/// Enough to find the loops that people write, and little enough to spend on every query.
constexpr std::int64_t fuelToFindLoop = 12'000;

/// The parameters of `given` stand for ground values, and a loop holds for some choice of them.
std::optional<Loop> findLoop(const Summaries& summaries, RelationId id, Mode given,
                             AbstractInterpreter& interpreter, std::int64_t fuel = fuelToFindLoop,
                             const GoalOrder& changes = {});

}  // namespace relata::analysis
