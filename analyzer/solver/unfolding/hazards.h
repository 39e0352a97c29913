#pragma once

#include "solver/scheme/interpreter.h"

namespace relata::solver {

/// What some code may come to that makes the order of goals matter.
struct Hazards {
  /// `conda`, `condu` or one of their kin.
  bool commits = false;
  /// Output, a change of state, or `var?`, which sees how far the search has got.
  bool effects = false;
  bool projects = false;
  /// It calls a procedure that is held in a local variable.
  bool callsLocal = false;
  /// Such a procedure may be one with effects. Only for a value.
  bool passesEffects = false;

  bool fixOrder() const { return commits || effects; }
};

/// Through every global that the code names, as the globals are now.
Hazards hazardsOf(Interpreter& interpreter, const core::Expr& expr);
/// The same for every procedure and goal that a value holds.
Hazards hazardsOf(Interpreter& interpreter, Value value);

}  // namespace relata::solver
