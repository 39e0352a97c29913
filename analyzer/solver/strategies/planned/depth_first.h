#pragma once

#include <cstdint>
#include <vector>

#include "solver/search/step_runner.h"
#include "solver/strategies/planned/operations.h"
#include "solver/strategies/race/entrant.h"

namespace relata::solver {

/// Finds all the answers of code that has `Timing::Free` as Prolog would: depth-first, with a trail
/// and no record of turns. It is not fair, and leaves that to the other searches of its race.
///
/// Bindings stay in place between turns, so the query must hold no variable from outside.
class DepthFirstSearch : public Entrant, private StepRunner, private Roots {
 public:
  DepthFirstSearch(Interpreter& interpreter, GoalCompiler& compiler, Value query, Answers& answers);

  std::optional<Ending> takeTurn() override;
  Shortfall shortfall() const override { return StepRunner::shortfall(); }

 private:
  struct ChoicePoint {
    /// A `Try` or a `Choose`, and for the latter its next viable clause.
    const DepthFirstOperation* choice;
    const ClauseCode* next;
    Value continuation;
    std::size_t trailSize;
    const Value* heapTop;
  };

  struct Mark {
    std::size_t trailSize;
    const Value* heapTop;
  };

  /// False when there is nothing left to search.
  bool run(const DepthFirstOperation* now);
  bool endTurn(std::int64_t movesLeft);
  const DepthFirstOperation* enterGoal(Value goal);
  void suspend(const DepthFirstOperation* next, std::span<const Slot> live);
  void deliver(Value term);

  bool unify(Value a, Value b);

  const DepthFirstOperation* choose(const DepthFirstOperation& now);
  void pushChoicePoint(const DepthFirstOperation& choice, const ClauseCode* next, Mark mark);
  /// From here on, all changes can be undone.
  Mark mark();
  const DepthFirstOperation* backtrack();
  void updateSharing();

  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override;

  Answers& answers_;
  OperationCode code_;
  /// The constants, last first, and then the registers. They are no roots.
  std::vector<Value> bank_;
  Stack<ChoicePoint> choicePoints_;
  /// The live registers of the choice points.
  Stack<Value> saved_;
  /// Where the last `Try` started.
  Mark tried_{};
  /// The next turn starts with this: a `Return` to `suspension_`, or a `Fail`.
  DepthFirstOperation resumption_{DepthFirstOperation::Kind::Return};
  DepthFirstOperation suspension_{DepthFirstOperation::Kind::Continue};
};

}  // namespace relata::solver
