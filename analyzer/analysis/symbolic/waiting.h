#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"

namespace relata::analysis {

/// A goal that cannot run, as the unbound cells that it needs and those that it might define.
struct Stuck {
  std::vector<Ref> needs;
  std::vector<Ref> offers;
};

/// The unbound cells that a goal might define, were it to run; none of them is in `needs`.
std::vector<Ref> offersOf(AbstractInterpreter& interpreter, Frame frame, GoalId id,
                          std::span<const Ref> needs);

/// `goal` needs its `need`th cell, which the goal of the next edge offers.
struct WaitEdge {
  std::uint32_t goal = 0;
  std::uint32_t need = 0;
};

/// A shortest cycle through the first goal that is on any; empty when there is none.
std::vector<WaitEdge> findWaitingCycle(std::span<const Stuck> goals);

}  // namespace relata::analysis
