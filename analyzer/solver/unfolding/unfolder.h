#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "solver/unfolding/outline.h"

namespace relata::solver {

/// A goal that has yet to run. `slots` is a vector of its relation's slots, absent where unset.
struct Task {
  const Node* node = nullptr;
  Value slots = Value::nil();
};

/// The given data that some tests took apart. The more of it is known, the less likely it is that
/// a recursion on it goes on for ever.
enum class Guide : std::uint8_t { None, Partial, Ground };

/// Runs the goals of one query a piece at a time, in whatever order a search asks for, and keeps
/// the store that they act on.
class Unfolder final : private Roots {
 public:
  /// For `Explaining`, every call stays a call and variables keep their names.
  enum class Purpose : std::uint8_t { Solving, Explaining };
  /// What becomes of the unifications and constraints inside a goal that is unfolded.
  enum class Tests : std::uint8_t { Run, Keep };

  /// `query` is a goal whose form is a `run`.
  Unfolder(Interpreter& shared, Value query, Purpose purpose);

  /// All the goals of the query.
  Task root() const { return root_; }
  /// The term that an answer reifies.
  Value target() const { return target_; }
  Purpose purpose() const { return purpose_; }
  const meaning::Effects& effects() const { return effects_; }

  /// Runs a test, or replaces a scope or a call by its `parts`. False when a test fails.
  /// A scope that computes may collect, and its faults leave the store as it was.
  bool unfold(Task task, Tests tests);
  /// In written order. They are no roots, and last until the next `unfold`.
  std::span<const Task> parts() const { return parts_; }
  /// False when the tests in a goal are sure to fail. Changes nothing.
  bool mayHold(const Node& node, Value slots);
  /// The number of the first clause of a choice, from `from` on, that its index does not rule out.
  /// For `Explaining`, none is ruled out.
  std::size_t firstCandidate(const Node& choice, Values slots, std::size_t from);
  /// Of the last `unfold` or `mayHold`.
  Guide guide() const { return guide_; }

  /// The value of a term, with bound variables left in it. Absent when a slot is unset.
  Value valueOf(const TermTree& term, Value slots);
  bool isGround(const ProjectUse& use, Value slots);
  /// The relation that a call enters, and its arguments, which last until the next operation.
  const CompiledRelation& calleeOf(Task call);
  Values arguments() const { return arguments_; }
  /// The name under which a variable was made, when that is known.
  Symbol nameOf(Value variable) const;

  /// Goes on in the branch of a binding map, whose next variable is to have the given age.
  void resume(Value map, std::uint64_t nextAge);
  /// Collects garbage if it is time to.
  void collect();

  Interpreter& interpreter;
  Runtime& runtime;
  GoalCompiler compiler;
  Store store;

 private:
  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override;
  void load(Value slots);
  void enter(const CompiledRelation& relation);
  Value saveSlots() { return runtime.heap.object(Type::Vector, registers_); }

  bool spread(const Node& node);
  bool spreadParts(const Node& scope);
  bool attempt(const Node& node, int callDepth);
  bool attemptCall(const GoalTree& call, int callDepth);
  void runStep(const GoalTree& step, const CompiledRelation& relation);
  void declare(const GoalTree& step, const CompiledRelation& relation);
  Value compute(const GoalTree& step);
  bool test(const GoalTree& goal);
  bool equate(const TermTree& a, const TermTree& b);
  bool startsGround(Value term, int& nodes);
  bool match(const TermTree& pattern, Value term);
  Value build(const TermTree& term) { return buildFrom(term, 0); }
  Value buildFrom(const TermTree& term, std::size_t first);
  void buildArguments(const GoalTree& goal);

  Purpose purpose_;
  meaning::Effects effects_;
  Outlines outlines_;
  Task root_;
  Value target_ = Value::nil();
  std::vector<Value> registers_;
  std::vector<Value> arguments_;
  std::vector<Task> parts_;
  std::unordered_map<std::uint64_t, Symbol> names_;

  // Of the current `unfold` or `mayHold`.
  const Value* firstNew_ = nullptr;
  bool keepsTests_ = false;
  bool pastBarrier_ = false;
  Guide guide_ = Guide::None;
  bool invented_ = false;
};

}  // namespace relata::solver
