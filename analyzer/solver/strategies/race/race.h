#pragma once

#include "scheme/interpreter/interpreter.h"
#include "solver/strategies/race/entrant.h"

namespace relata::solver {

/// The searches that a strategy enters against the written order.
struct Entrants {
  /// Ends whenever some order of the goals does. Its errors are the query's.
  Entrant::Start fair;
  /// Compiled code in another order, if there is any. It drops out at the first thing that goes
  /// wrong, and at its first shortfall.
  Entrant::Start planned = {};
  /// Otherwise the fair search gets few steps for as long as compiled code gives answers.
  bool favoursFair = false;
};

/// Lets searches of `query` take turns, and takes the answers and the output of the first to end.
/// One of them is the written order, with a fixed share of the steps, so the race ends whenever
/// that does, at a small multiple of its cost.
///
/// No search may change state while others run: the written order then starts again alone, or the
/// fair search if the written order has raised an error by then. An incomplete ending is thrown,
/// and leaves the answers of the search that found most.
Ending race(Interpreter& interpreter, Value query, Answers& answers, Entrants entrants);

}  // namespace relata::solver
