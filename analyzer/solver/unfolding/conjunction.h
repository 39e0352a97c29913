#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "analysis/reports/solving_text.h"
#include "solver/search/answers.h"
#include "solver/unfolding/question.h"

namespace relata::solver {

/// Works on one conjunction at a time, whose goals are a set: unifications and constraints go
/// first, a `project` runs once it has its values, and choices wait until nothing else can move.
/// Only the goals before the first barrier take part.
class ConjunctionSolver final : private Roots {
 public:
  enum class Pace : std::uint8_t {
    /// Every choice is multiplied out, and calls wait for `releaseCalls`.
    ByRounds,
    /// Calls are replaced at once, and a choice that tests leave one clause of is taken. Of the
    /// others, the most promising one is multiplied out; none waits for ever.
    Lazy,
  };
  enum class State : std::uint8_t {
    Replaced,  ///< by the branches that came of it, of which there may be none
    Normal,    ///< nothing but calls can move
    Simple,    ///< no goal is left, so it is an answer
  };
  /// Told of a conjunction that is dropped, with its goals, while the store still holds it.
  /// `culprit` fails; without one, the conjunction is incomplete.
  using Dropped = std::function<void(const std::vector<Task>& goals, const Task* culprit)>;

  ConjunctionSolver(Interpreter& interpreter, Value query, Unfolder::Purpose purpose);

  /// The query as one conjunction.
  Branch first();
  /// Makes a branch the current one.
  void resume(Branch branch);
  /// Works on the current branch for a bounded time.
  State advance(Pace pace, Branches& next);
  /// Lets each call that is in the current branch now be replaced by its body. Gives their number.
  std::size_t releaseCalls();
  Branch park();
  /// Whether a parked branch has no goal left.
  static bool isSimple(const Branch& branch);

  std::vector<Task> goals() const;
  /// Adds the answer that the current branch is.
  void emit(Answers& answers);
  /// How a search of this query ends when it has run out of branches, or has enough answers.
  Ending ending(const Answers& answers) const;
  /// What the `project` goals among `tasks` wait for.
  std::vector<analysis::WaitingProject> waitingAmong(const std::vector<Task>& tasks);

  Unfolder unfolder;
  Dropped dropped;

 private:
  struct Pending {
    Task task;
    /// The branch's clock when the goal came about. The clock moves on when a goal is picked.
    std::uint32_t birth = 0;
    /// For a choice: a digest of its inputs when its clauses were tried, and how many may hold.
    std::uint32_t digest = 0;
    std::uint32_t viable = 0;
    /// The unfoldings that led to it since a goal was picked, and since one took a pair apart.
    std::uint16_t depth = 0;
    std::uint8_t blindDepth = 0;
    /// That of the tests that it comes of, or of its own. A choice that holds no call, or has lost
    /// a clause, is partly guided.
    Guide guide = Guide::None;
    /// A call that may be replaced, or Scheme code that is to wait no longer.
    bool isReleased = false;
    /// Its Scheme code went wrong or took long, which counts only if all the other goals hold.
    bool isStuck = false;
  };
  enum class Move : std::uint8_t { Stays, Moves, Fails };

  // Running what needs no choice: reduction.cpp.
  Move reduce();
  Move reduceNext();
  Move reduceChoice();
  Move unfoldEarly();
  Move unfoldNext();
  bool isReady(const Task& task);
  bool isPaused(const Pending& call) const;
  void releaseWaiting();
  bool waitsInVain(std::size_t at);
  std::uint32_t digestOf(const Task& choice);

  // Choosing: conjunction.cpp.
  std::size_t activeCount() const;
  std::optional<std::size_t> pick();
  void split(std::size_t at, Branches& next);
  Move force();
  Move forceAt(std::size_t at, bool isComplete);
  void dropIncomplete();

  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override;

  Runtime& runtime_;
  Questioner questioner_;
  Pace pace_ = Pace::Lazy;
  Branch current_;
  /// The goals in written order are `goals_`, and then `unseen_` from its end.
  std::vector<Pending> goals_;
  std::vector<Pending> unseen_;
  std::uint64_t incompleteCount_ = 0;
  std::vector<analysis::WaitingProject> firstIncomplete_;
  std::uint64_t firstStep_;
  /// The steps of Scheme code that was tried early and given up.
  std::uint64_t wastedSteps_ = 0;
};

}  // namespace relata::solver
