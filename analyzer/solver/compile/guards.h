#pragma once

#include <functional>
#include <vector>

#include "solver/compile/goal_code.h"

namespace relata::solver {

struct ClauseGuards {
  std::vector<Guard> guards;
  std::uint32_t suspensions = 0;
};

/// The guards of a clause, on slots for which `isReady` holds before it starts. All come from
/// between the same two suspensions, so a rejected clause takes exactly the turns that it would
/// have taken to fail.
ClauseGuards guardsOf(const GoalTree& clause, const std::function<bool(Slot)>& isReady);

/// A constant that unifies with no term but itself and a variable.
inline bool isPlainAtom(Value constant) { return !constant.isPair() && !constant.isObject(); }

}  // namespace relata::solver
