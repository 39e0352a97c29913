#pragma once

#include <cstdint>
#include <vector>

#include "solver/compile/goal_compiler.h"
#include "solver/planned/plans.h"

namespace relata::solver {

/// Compiles a query that has no barrier, with a copy of each relation for every mode in which it is
/// called, and the goals of that copy in the order of its plan.
///
/// Plans only choose among orders that mean the same, so a wrong one cannot give a wrong answer:
/// a `project` that is reached without its values raises an error.
class Specialiser {
 public:
  /// `goal` has `query` as its form.
  Specialiser(Interpreter& interpreter, Plans& plans, const core::Run& query, Value goal,
              Timing timing);

  GoalCompiler& compiler() { return compiler_; }
  /// Whether the search for all answers of the compiled code is proved to end.
  bool isProved() const { return isProved_; }

 private:
  struct Parts;

  void rewrite(CompiledRelation& relation);
  void specialise(GoalTree& goal, std::uint32_t variant);
  void sort(GoalTree& conjunction, std::uint32_t variant);
  void gather(GoalTree& conjunction, std::uint32_t variant, Parts& parts);
  std::uint32_t calleeVariant(const GoalTree& call, std::uint32_t caller);

  Runtime& runtime_;
  Plans& plans_;
  const core::Run& query_;
  std::uint32_t queryVariant_;
  bool isProved_;
  GoalCompiler compiler_;
};

}  // namespace relata::solver
