#pragma once

#include <cstdint>
#include <vector>

#include "solver/compile/goal_compiler.h"
#include "solver/strategies/planned/plans.h"

namespace relata::solver {

/// Compiles a query that has no barrier, with a copy of each relation for every mode in which it is
/// called, and the goals of that copy in the order of its plan.
///
/// Plans only choose among orders that mean the same, so a wrong one cannot give a wrong answer:
/// a `project` that is reached without its values notes its shortfall.
class Specialiser {
 public:
  /// `goal` has `query` as its form.
  Specialiser(Interpreter& interpreter, Plans& plans, const core::Run& query, Value goal,
              Timing timing);

  GoalCompiler& compiler() { return compiler_; }
  /// Whether the search for all answers of the compiled code is proved to end.
  bool isProved() const { return isProved_; }
  /// Whether all the calls, choices and `project` goals are still in their written order.
  bool movedOnlyTests() const { return movedOnlyTests_; }

 private:
  struct Parts;

  void rewrite(CompiledRelation& relation);
  void specialise(GoalTree& goal, std::uint32_t variant);
  void sort(GoalTree& conjunction, std::uint32_t variant);
  void sortByRank(Parts& parts);
  void gather(GoalTree& conjunction, std::uint32_t variant, Parts& parts);
  std::uint32_t calleeVariant(const GoalTree& call, std::uint32_t caller);

  Runtime& runtime_;
  Plans& plans_;
  const core::Run& query_;
  std::uint32_t queryVariant_;
  bool isProved_;
  bool movedOnlyTests_ = true;
  GoalCompiler compiler_;
};

}  // namespace relata::solver
