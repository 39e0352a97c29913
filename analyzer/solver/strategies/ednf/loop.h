#pragma once

#include <cstddef>

#include "solver/unfolding/conjunction.h"

namespace relata::solver {

/// A query in existential disjunctive normal form, and the two moves of the loop that solves it.
class NormalFormLoop {
 public:
  /// The form is not yet developed. It may grow to `mostConjunctions`.
  NormalFormLoop(ConjunctionSolver& conjunction, std::size_t mostConjunctions);

  /// Multiplies out every choice, and drops the conjunctions that contradict themselves. False
  /// when the form would be too large; it then still holds the whole query, with choices in it.
  bool develop();
  /// Emits the first simple conjunction and removes it. False when there is none.
  bool emitSimple(Answers& answers);
  /// Lets `develop` replace every call with its body. Gives the number of calls.
  std::size_t releaseCalls();

  Branches& form() { return form_; }

 private:
  ConjunctionSolver& conjunction_;
  std::size_t mostConjunctions_;
  Branches form_;
};

/// The `ednf` strategy. `query` is a goal whose form is a `run`. An incomplete ending is thrown.
Ending solveByNormalForm(Interpreter& interpreter, Value query, Answers& answers);

}  // namespace relata::solver
