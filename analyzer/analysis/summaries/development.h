#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "analysis/summaries/summaries.h"
#include "analysis/symbolic/abstract_interpreter.h"

namespace relata::analysis {

/// Fuel in proportion to a relation's size, and enough for a few hundred branches.
std::int64_t fuelToDevelop(const Relation& relation);

/// Develops goals into the branches of their normal form, one branch at a time. The atoms of a
/// conjunction run before any of its choices is split, so a contradiction cuts a branch before it
/// multiplies. Calls stay calls, and are held to the shapes of their relations.
class Development {
 public:
  struct Options {
    /// Multiply the choices of a conjunction. Otherwise each is developed as if the others were
    /// absent, in linear time; every true branch then extends some branch that is reported.
    bool jointly = true;
    /// Hold calls on the relation's own cycle to their shapes too.
    bool ownShapes = true;
    /// Leave `project`, `if` and committed choices whole, as atoms.
    bool keepHostForms = false;
    /// Let what fails on purpose succeed: `fail`, a guard, and a relation with no answers.
    bool lenient = false;
  };
  /// Called with the interpreter in the state of a branch. False stops the development.
  using Visitor = std::function<bool()>;

  Development(const Summaries& summaries, RelationId id, AbstractInterpreter& interpreter,
              Frame frame, Options options);

  /// Develops the conjunction of `goals`, and leaves the interpreter as it was.
  void run(std::span<const GoalId> goals, const Visitor& visit);
  void run(GoalId goal, const Visitor& visit) { run({&goal, 1}, visit); }
  /// False only when the goals are proved to have no answer.
  bool isSatisfiable(std::span<const GoalId> goals);

  /// The current branch: its atoms in the order of the text, and the conjunctions that it enters.
  std::vector<GoalId> atoms() const;
  std::vector<GoalId> conjunctions() const;
  /// Whether a branch so far has passed through a conjunction.
  bool isAlive(GoalId conjunction) const { return states_[conjunction].alive; }
  bool hasDeadPart() const;
  std::uint32_t prunedCount() const { return pruned_; }

 private:
  struct State {
    bool alive = false;
    /// A call that has no more to tell on this branch.
    bool settled = false;
    Ref arguments = none;
  };
  struct Mark {
    AbstractStore::Mark store;
    std::size_t taken = 0;
    std::size_t choices = 0;
    std::size_t waiting = 0;
    std::size_t settled = 0;
  };

  Mark mark() const;
  void undo(const Mark& mark);
  bool isAtom(const Goal& goal) const;
  bool add(GoalId id);
  bool propagate();
  bool check(GoalId id);
  void develop(std::size_t nextChoice);
  void split(GoalId choice, std::size_t nextChoice);

  const Summaries& summaries_;
  RelationId id_;
  AbstractInterpreter& interpreter_;
  Frame frame_;
  Options options_;
  const Visitor* visit_ = nullptr;
  bool stopped_ = false;
  std::uint32_t depth_ = 0;
  std::uint32_t pruned_ = 0;
  std::vector<State> states_;
  /// Of the current branch: its atoms and conjunctions, its choices, the atoms that may yet fail,
  /// and those of them that are settled.
  std::vector<GoalId> taken_;
  std::vector<GoalId> choices_;
  std::vector<GoalId> waiting_;
  std::vector<GoalId> settled_;
};

/// Whether a goal is `fail`, unifies two different constants as its definition does, or unifies two
/// atoms as the whole body of a relation.
bool isWrittenFailure(const Relation& relation, const Goal& goal);

}  // namespace relata::analysis
