#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/arena.h"
#include "solver/compile/goal_code.h"

namespace relata::solver {

/// Turns terms into patterns along the paths of one relation, and knows on each path which logic
/// variables have not been made yet. A variable is made at its first use, or never.
class PatternMaker {
 public:
  PatternMaker(const CompiledRelation& relation, Arena& arena);

  /// `ageBase` is the register that holds the first variable's age; absent where ages do not count.
  void declare(const GoalTree& declaration, std::optional<Slot> ageBase);
  /// Notes that a step has set `slot`.
  void define(Slot slot);
  bool isReady(Slot slot) const { return slots_[slot].ready; }
  /// From here on, variables younger than all those declared so far may exist.
  void allowYounger() { youngest_ = declared_; }

  /// For a term that is walked once, left to right.
  Pattern patternOf(const TermTree& term);
  std::span<const Pattern> patternsOf(std::span<const TermTree> terms);

  /// Each branch of a choice starts from the same mark.
  std::size_t mark() const { return madeReady_.size(); }
  void rewind(std::size_t mark);

 private:
  struct SlotState {
    bool ready = false;
    /// Its place among the declared variables, from 1.
    std::uint32_t order = 0;
    Pattern firstUse = {};
  };

  Pattern patternOfList(std::span<const TermTree> parts);

  Arena& arena_;
  std::vector<SlotState> slots_;
  std::vector<Slot> madeReady_;
  std::uint32_t declared_ = 0;
  std::uint32_t youngest_ = 0;
};

}  // namespace relata::solver
