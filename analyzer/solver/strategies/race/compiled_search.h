#pragma once

#include <memory>

#include "solver/search/interleaving.h"
#include "solver/strategies/race/entrant.h"

namespace relata::solver {

/// Runs the code of a compiler, which outlives it.
class CompiledSearch : public Entrant {
 public:
  CompiledSearch(Interpreter& interpreter, GoalCompiler& compiler, Value query, Answers& answers);

  std::optional<Ending> takeTurn() override;
  Shortfall shortfall() const override { return search_.shortfall(); }

 private:
  Runtime& runtime_;
  Answers& answers_;
  bool runsAhead_;
  Interleaving search_;
};

/// Makes each `project` in `goal` note its shortfall.
void addGroundChecks(Runtime& runtime, GoalTree& goal);

/// The dialect's own search of the goals as they are written.
std::unique_ptr<Entrant> startWrittenOrder(Interpreter& interpreter, Timing timing, Value query,
                                           Answers& answers);

}  // namespace relata::solver
