#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "trace/query.h"

namespace relata::trace {

struct PortCounts {
  std::uint64_t calls = 0;
  /// The calls that ended with no answer.
  std::uint64_t failures = 0;
  std::uint64_t answers = 0;
};

/// Where the search of one query goes. A step is one goal that runs: a test, a call or a choice.
/// What bundled code does counts towards the user's call that leads to it.
struct SearchProfile {
  /// A chain of calls and clauses. Recursion folds back into the frame that it repeats.
  struct Frame {
    std::size_t parent = 0;
    /// A procedure or a goal form that is called, or else a clause; neither for the query.
    const core::Expr* callee = nullptr;
    const core::Clause* clause = nullptr;
    PortCounts counts = {};
    /// Not those of the frames below it.
    std::uint64_t steps = 0;
  };

  /// The first is the query, and a parent comes before its frames.
  std::vector<Frame> frames = {};
  std::unordered_map<const core::Expr*, std::uint64_t> stepsByGoal = {};
  std::uint64_t steps = 0;
  std::uint64_t answers = 0;
  /// `Budget` too when the search was still going after the steps that were asked for.
  Ending ending = {};
};

/// Follows the dialect's own search for at most `mostSteps`.
SearchProfile profileSearch(const Query& query, std::uint64_t mostSteps);

}  // namespace relata::trace
