#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "trace/query.h"
#include "trace/shown_goal.h"

namespace relata::trace {

/// Goals of one branch that cannot all hold, although they can without any one of them.
struct GoalConflict {
  /// A goal with its values just before the failure, and how often it takes part.
  struct Member {
    ShownGoal goal;
    std::size_t runs = 1;
  };

  /// A clause of a `conda` or `condu` whose question held, so that no later one was tried.
  struct Commitment {
    const core::Disjunction* choice = nullptr;
    std::uint32_t index = 0;
  };

  /// In the order in which they ran. The last one fails.
  std::vector<Member> goals = {};
  /// The call in whose body the last of them is, unless it is in the query itself.
  std::optional<ShownGoal> call = {};
  /// Those that hold one of the goals.
  std::vector<Commitment> commitments = {};
  /// The last goal fails only because a variable would contain itself.
  bool failsOccursCheck = false;
  /// The last goal is bundled arithmetic, and an argument is a number or constrained to be no list.
  bool givesNumberToArithmetic = false;
  /// How many branches fail at the last of them.
  std::uint64_t branchCount = 0;
};

struct GoalConflicts {
  /// On the branches that got furthest: past the most goals of the query, and then the most tests.
  std::vector<GoalConflict> furthest = {};
  std::uint64_t branchCount = 0;
  /// Otherwise the counts are of the branches that there was time for.
  bool isWhole = false;
};

/// Why `query` has no answer or, with a `term`, none that matches it as `assumeAnswer` has it.
GoalConflicts findConflicts(const Query& query, const Datum* term, std::uint64_t mostGoals);

}  // namespace relata::trace
