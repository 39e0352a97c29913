#pragma once

#include <cstdint>

#include "solver/search/explorer.h"

namespace relata::solver {

/// One search of compiled code in the dialect's order, taken a turn at a time.
class Interleaving {
 public:
  /// With `wantsAll`, no work that is done ahead of its turn can be wasted.
  Interleaving(Interpreter& interpreter, GoalCompiler& compiler, bool wantsAll);

  /// `query` is a goal whose form is a `run`.
  void start(Value query) { scheduler_.supply(scheduler_.parked(explorer_.firstBranch(query))); }
  /// Runs a relation whose body is an `Answer`, in the branch of a binding map.
  void start(const CompiledRelation& relation, Values arguments, Value map) {
    scheduler_.supply(scheduler_.parked(explorer_.firstBranch(relation, arguments, map)));
  }
  /// Gives the end or a result, or else explores a branch. May collect.
  Scheduler::Turn takeTurn();
  Shortfall shortfall() const { return explorer_.shortfall(); }

 private:
  Runtime& runtime_;
  Scheduler scheduler_;
  Explorer explorer_;
  bool wantsAll_;
  /// Its own, since other searches may run between its turns.
  std::uint64_t steps_ = 0;
};

}  // namespace relata::solver
