#pragma once

#include <cstdint>
#include <limits>

#include "analysis/summaries/symbolic_search.h"
#include "analysis/symbolic/goal_order.h"

namespace relata::analysis {

/// What a search of every possible path found.
struct BoundedSearchResult {
  /// All paths came to an end, so there are no more answers than these.
  bool exhaustive = false;
  /// Some path ran a goal that may have any number of answers, or never end.
  bool sawUnknown = false;
  std::uint64_t answers = 0;
  /// The answers that are certain to be real and to leave a variable in `openParameter` or
  /// another; counted only on request.
  std::uint64_t openAnswers = 0;
  VariableId openParameter = 0;
  /// The goal that failed on the path that got furthest; empty when none did.
  GoalPath furthestFailure = {};

  bool provesTermination() const { return exhaustive && !sawUnknown; }
};

struct BoundedSearchOptions {
  std::int64_t fuel = 0;
  /// The parameters that stand for any ground value.
  Mode given = 0;
  bool countsOpenAnswers = false;
  /// Stop at this many answers, unless one of them is open.
  std::uint64_t enough = std::numeric_limits<std::uint64_t>::max();
  /// Without one, goals that may recur run last, the best bound of them first: the answers are
  /// the same, and it ends more often.
  const GoalOrder* ordering = nullptr;
};

BoundedSearchResult runBoundedSearch(const Summaries& summaries, RelationId id,
                                     AbstractInterpreter& interpreter,
                                     const BoundedSearchOptions& options);

}  // namespace relata::analysis
