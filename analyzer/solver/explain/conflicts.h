#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/diagnostic.h"
#include "solver/scheme/interpreter.h"

namespace relata::solver {

/// Goals of one branch that cannot all hold, although they can without any one of them.
struct GoalConflict {
  /// In the order in which they ran, with their values just before the last one failed. Those at
  /// one place share a note.
  std::vector<Note> goals;
  /// The call in whose body the last of them is, unless it is in the query itself.
  std::optional<Note> call = {};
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

/// Why `query`, a goal whose form is a `run`, has no answer.
GoalConflicts findConflicts(Interpreter& interpreter, Value query, std::uint64_t mostSteps);

}  // namespace relata::solver
