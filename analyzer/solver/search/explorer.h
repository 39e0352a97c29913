#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "solver/search/step_runner.h"
#include "solver/search/stream.h"

namespace relata::solver {

/// Explores one parked branch depth-first with a trail, as Prolog would, and gives back the shape
/// of its stream. A subtree that fails shrinks to the count of its suspensions and leaves no
/// garbage. When the fuel runs out, the branches that are still open are parked in their turn.
///
/// A parked branch is a continuation with two more fields at its end: its binding map, and the age
/// of its next variable.
class Explorer final : public StepRunner, private Roots {
 public:
  Explorer(Interpreter& interpreter, GoalCompiler& compiler, Scheduler& scheduler);

  /// The branch that runs `query`, a goal whose form is a `run`.
  Value firstBranch(Value query);
  /// The same for a relation whose body is an `Answer`, in the branch of a binding map.
  Value firstBranch(const CompiledRelation& relation, Values arguments, Value map);
  /// `fuel` is about how many calls and choices it may make. A result is a pair: the answer, and
  /// the list of the clauses that led to it when coverage is wanted.
  Stream explore(Value branch, std::int64_t fuel);
  /// Whether a commit has thrown answers away, so that work done ahead may be wasted.
  bool hasCommittedOnce() const { return committedOnce_; }

 private:
  /// An untried alternative, with all that is needed to get back to it.
  struct ChoicePoint {
    const GoalInstruction* choice;
    /// The first untried clause, and the first of those that its guards let through.
    const ClauseCode* untried;
    const ClauseCode* viable;
    Value continuation;
    /// The binding map at this point, once a parked branch has needed it; else a fixnum.
    Value map;
    std::size_t trailSize;
    const Value* heapTop;
    std::uint64_t nextAge;
  };

  /// What to make of the stream that is being explored, once it is known. Outside of that come
  /// `joins` joins, and `delay` suspensions before them.
  struct Context {
    enum class Kind : std::uint8_t {
      Follows,   ///< it follows from an answer
      FairJoin,  ///< it is joined with the turns that `alli` has
      First,     ///< it is merged with the alternatives of the newest choice point
      Test,      ///< it is the test of the newest choice point, a commit
      Before,    ///< it is merged with `other`, and has the first turn
      After,     ///< it is merged with `other`, which has the first turn
    };
    Kind kind;
    Turns turns;
    std::uint64_t joins;
    std::uint64_t delay;
    Stream other;
  };

  // Running a branch: explorer.cpp.
  Stream runBranch();
  Stream runInstructions(const GoalInstruction*& current);
  const GoalInstruction* calculate(const GoalInstruction* first);
  const GoalInstruction* call(const GoalInstruction& now);
  const GoalInstruction* callValue(const GoalInstruction& now);
  const GoalInstruction* enterGoal(Value goal);
  const GoalInstruction* enter(const CompiledRelation& relation, Values arguments);
  Value saveBranch(const GoalInstruction* next, Value map);
  Stream deliver(const GoalInstruction& now);

  // Choosing and going back: backtracking.cpp.
  const GoalInstruction* choose(const GoalInstruction& choice, Stream& stopped);
  const GoalInstruction* enterClause(const GoalInstruction& choice, const ClauseCode* untried,
                                     const ClauseCode* viable, const ClauseCode* next);
  void pushChoicePoint(const GoalInstruction& choice);
  void restoreChoicePoint();
  void popChoicePoint();
  void updateSharing();
  [[gnu::always_inline]] void pushContext(Context::Kind kind, Turns turns, Stream other = {}) {
    contexts_.push({kind, turns, std::exchange(joins_, 0), std::exchange(delay_, 0), other});
  }
  Stream enclose(Stream stream, std::uint64_t joins, std::uint64_t delay);
  bool unwind(Stream& stream);
  void retry(Stream first);
  bool leaveTest(Stream& test);
  Stream park(const GoalInstruction* next);

  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override;

  Scheduler& scheduler_;
  Turns turns_;
  bool committedOnce_ = false;
  /// A binding map has left as an answer, so no branch here is ever the only one.
  bool gaveMap_ = false;
  /// The variable whose note lists the clauses entered. Variables younger than it are the query's.
  Value coverage_;

  // The running branch. Registers are no roots: what is live is saved before anything can collect.
  const GoalInstruction* next_ = nullptr;
  /// The suspensions and open joins since the innermost context.
  std::uint64_t delay_ = 0;
  std::uint64_t joins_ = 0;
  std::int64_t fuel_ = 0;
  /// Two banks: a call builds its arguments in the idle one, and they swap.
  std::vector<Value> banks_;
  Value* idleBank_ = nullptr;

  Stack<ChoicePoint> choicePoints_;
  /// The live registers of the choice points.
  Stack<Value> saved_;
  Stack<Context> contexts_;
};

}  // namespace relata::solver
