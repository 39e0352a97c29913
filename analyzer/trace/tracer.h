#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "trace/trace.h"

namespace relata::trace {

/// Runs a query one goal at a time, in exactly its dialect's order, and tells a subclass what
/// happens. It interprets the goal tree, so the solver's own search needs no hooks.
///
/// The search is a lazy stream, held as a tree of merges and binds whose leaves are parked
/// branches. The running branch is the leftmost leaf, and `path_` leads to it.
class Tracer : protected Roots {
 public:
  enum class Stop : std::uint8_t { Answer, End, Pause };
  enum class History : std::uint8_t { Kept, Dropped };

  /// Starts in the branch of a binding map. A runner serves one tracer at a time.
  Tracer(SiteRunner& runner, History history, Value map = BindingMap::empty);

  /// Goes on to the next answer, or pauses once `goalsRun` has reached `mostGoals`. At an answer,
  /// the store and the history are that branch's.
  Stop advance(std::uint64_t mostGoals = std::numeric_limits<std::uint64_t>::max());
  /// Tests, calls, choices and `project`s.
  std::uint64_t goalsRun() const { return goalsRun_; }
  Trace trace() const { return traceOf(runner_.runtime, branch_.history); }

 protected:
  using Id = std::uint32_t;

  /// A call or a clause that has been entered, and may still have answers.
  struct Activation {
    enum class Kind : std::uint8_t { Query, Call, Clause };

    Kind kind = Kind::Query;
    /// The call or the choice.
    Site site = {};
    /// The relation whose goals run inside it.
    const CompiledRelation* body = nullptr;
    std::uint32_t clauseIndex = 0;
    Id parent = 0;
    /// The innermost one around it, or itself, whose site is the user's; else the query.
    Id shown = 0;
    std::uint32_t depth = 0;
    /// No other activation of the search has it.
    std::uint64_t serial = 0;
    bool hasAnswer = false;
    /// For the subclass. It starts as the parent's.
    std::uint32_t tag = 0;
    std::uint32_t holders = 0;
  };

  // None of these may collect.

  /// Comes before each goal that counts. False passes over it, as if it held.
  virtual bool reaches(Site /*site*/) { return true; }
  /// The store is as it was before the test, which is the last of the history.
  virtual void fails(Site /*test*/) {}
  virtual void enters(Activation& /*activation*/) {}
  /// Comes after `enters` for a call, while the unfolder has its arguments. False makes it fail.
  virtual bool admits() { return true; }
  /// Comes before Scheme code or the question of a committed choice.
  virtual void computes() {}
  /// Once for each of its answers.
  virtual void succeeds(const Activation& /*activation*/) {}
  /// Nothing is left of its search. Not for one that a `condu` has cut short.
  virtual void ends(const Activation& /*activation*/) {}
  /// Another branch has its turn, or the same one after a suspension.
  virtual void resumes() {}

  Site site() const { return {branch_.goal, activation().body, branch_.slots}; }
  const Activation& activation() const { return activations_[branch_.activation]; }
  const Activation& parentOf(const Activation& inner) const { return activations_[inner.parent]; }
  /// A goal of the current activation or, if it is not the user's, the user's goal that led to it.
  Site shownSite(Site goal) const {
    return goal.isUsers() ? goal : activations_[activation().shown].site;
  }
  Value history() const { return branch_.history; }
  /// A number for the subclass that follows the branch. It starts as 0.
  std::uint64_t& mark() { return branch_.mark; }
  /// Whether the branch is part of the question of a committed choice.
  bool isInQuestion() const;
  /// Whether a failure here only leads a committed choice on to its next clause.
  bool hasFallback() const;
  void traceRoots(Heap& heap) override;

  SiteRunner& runner_;

 private:
  static constexpr Id noStream = std::numeric_limits<Id>::max();

  /// It goes on at the part or the clause `index` of `goal`. It holds its activation.
  struct BranchState {
    const GoalTree* goal = nullptr;
    std::uint32_t index = 0;
    Id activation = 0;
    Value slots = Value::nil();
    Value history = Value::nil();
    Value map = BindingMap::empty;
    std::uint64_t mark = 0;
  };

  struct StreamCell {
    enum class Kind : std::uint8_t {
      Parked,  ///< `branch`
      Merge,   ///< `first` and `second` take turns
      Bind,    ///< each answer of `first` goes on at the goal, index and activation of `branch`
      Commit,  ///< `first` is a question, in the activation `second`; `branch` is at its choice
    };

    Kind kind = Kind::Parked;
    Turns turns = Turns::AtSuspensions;
    Id first = noStream;
    Id second = noStream;
    BranchState branch = {};
  };

  enum class Move : std::uint8_t { Continues, Holds, Fails };

  // Goals: tracer.cpp.
  Move step();
  bool isRun();
  void runSteps(std::span<const GoalTree> steps);
  Move runTest();
  Move runAll();
  Move runAny();
  Move runCommit();
  Move runCall();
  void goTo(const GoalTree& goal);
  void record(TraceEntry::Kind kind, Site at, std::uint32_t index = 0);
  void enter(Activation::Kind kind, const CompiledRelation* body);
  void leaveUpTo(Id outer);
  Id hold(Id activation);
  void release(Id activation, bool isCut = false);
  static const GoalTree& commitAt(const GoalTree& choice, std::uint32_t index);

  // Streams: tracer_streams.cpp.
  Id makeCell(const StreamCell& cell);
  StreamCell takeCell(Id id);
  BranchState saveBranch();
  void bindParts(const GoalTree& all, std::uint32_t first, Id activation);
  void suspend();
  void stopBranch(Id rest);
  bool resumeFront();
  void passEnd();
  bool passAnswer();
  void commit(const StreamCell& question, Id& rest);
  void discard(Id stream);
  std::size_t externalBytes() const override;

  bool keepsHistory_;
  bool nestsLeft_;
  /// Its goal is null between branches.
  BranchState branch_;
  std::vector<Id> path_;
  /// Between branches, the stream at the end of the path.
  Id front_ = noStream;
  std::vector<StreamCell> cells_;
  std::vector<Id> freeCells_;
  std::vector<Activation> activations_;
  std::vector<Id> freeActivations_;
  std::size_t openQuestions_ = 0;
  std::uint64_t goalsRun_ = 0;
  std::uint64_t lastSerial_ = 0;
};

}  // namespace relata::trace
