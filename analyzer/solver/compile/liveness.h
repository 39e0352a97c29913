#pragma once

#include <vector>

#include "base/arena.h"
#include "solver/compile/goal_code.h"

namespace relata::solver {

/// Fills in `live` for each instruction at which a branch can be saved. Jumps are resolved.
void computeLiveness(Runtime& runtime, std::vector<GoalInstruction>& code, Arena& arena);

}  // namespace relata::solver
