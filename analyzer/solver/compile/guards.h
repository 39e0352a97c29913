#pragma once

#include <functional>
#include <optional>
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

std::optional<TwoWaySwitch> switchOf(std::span<const ClauseCode> clauses);

/// An atom that a clause equates with a part of a slot's value, where it could be a guard.
struct ClauseKey {
  Slot slot;
  /// After a leading 1, a bit for each step down: 0 to the car, and 1 to the cdr.
  std::uint32_t path;
  Value atom;
};

std::vector<ClauseKey> keysOf(const GoalTree& clause, const std::function<bool(Slot)>& isReady);

/// A constant that unifies with no term but itself and a variable.
inline bool isPlainAtom(Value constant) { return !constant.isPair() && !constant.isObject(); }

inline bool isKeyAtom(Value term) { return isPlainAtom(term) || term.is(Type::String); }

}  // namespace relata::solver
