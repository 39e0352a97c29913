#pragma once

#include <cstdint>
#include <vector>

#include "scheme/interpreter/bytecode.h"
#include "solver/logic/store.h"

/// A goal with its dialect spelled out: where it suspends, how its branches take turns, and when
/// its Scheme is evaluated. Variables are numbered slots, each set once on any path.
namespace relata::solver {

using Slot = std::uint32_t;

struct TermTree {
  enum class Kind : std::uint8_t { Constant, Variable, List };
  Kind kind = Kind::Constant;
  Value constant = Value::nil();
  Slot slot = 0;
  /// A list's items, and last its tail.
  std::vector<TermTree> parts = {};

  static TermTree of(Value value) { return {Kind::Constant, value}; }
  static TermTree in(Slot place) { return {Kind::Variable, Value::nil(), place}; }

  template <class Visit>
  void forEachSlot(Visit&& visit) const {
    if (kind == Kind::Variable) visit(slot);
    for (const TermTree& part : parts) part.forEachSlot(visit);
  }
};

/// When the other branch of a disjunction gets its turn.
enum class Turns : std::uint8_t {
  /// At suspensions only. With none, as in the first edition's `conde`, that is depth-first.
  AtSuspensions,
  AtAnswersToo,
};

struct CompiledRelation;

struct GoalTree {
  enum class Kind : std::uint8_t {
    // Steps that set `slot`.
    Declare,    ///< `count` new logic variables, from `slot` on
    Build,      ///< the term
    Resolve,    ///< the term, with bound variables replaced; an unbound one is an error if `count`
    Global,     ///< the global whose id is `count`
    Primitive,  ///< `primitive` applied to the terms
    Evaluate,   ///< `thunk`, which captures the terms
    // Steps that at most fail.
    Cover,
    Fail,
    Unify,  ///< the terms, two by two
    UnifyChecked,
    Constrain,  ///< `constraint`, on the terms
    CountCall,  ///< fails once the second term, a counter, has reached the first
    // The rest.
    Suspend,
    All,
    Any,
    Commit,     ///< a test, a conjunction for each of its answers, and the goal if it has none
    Branch,     ///< the first goal when the term is true, else the second
    Call,       ///< `callee`, with the terms
    CallValue,  ///< the goal that the term is
    Answer,     ///< runs the goal, and answers with the term, or if none with the binding map
  };

  Kind kind = Kind::All;
  std::vector<TermTree> terms = {};
  std::vector<GoalTree> goals = {};
  Slot slot = 0;
  std::uint32_t count = 0;
  Turns turns = Turns::AtSuspensions;
  /// A `Commit` keeps only the first answer of its test.
  bool once = false;
  const BuiltinGoal* constraint = nullptr;
  const PrimitiveEntry* primitive = nullptr;
  Procedure* thunk = nullptr;
  CompiledRelation* callee = nullptr;
  const core::Clause* clause = nullptr;
  const core::Expr* source = nullptr;
  /// For an `All` that stands in the place of a call: the procedure that is called.
  const core::Lambda* inlined = nullptr;

  /// What a kind of goal can do.
  enum class Role : std::uint8_t {
    SetsSlot,
    Tests,     ///< at most fails
    Controls,  ///< suspends, or runs other goals
  };
  Role role() const {
    switch (kind) {
      case Kind::Declare:
      case Kind::Build:
      case Kind::Resolve:
      case Kind::Global:
      case Kind::Primitive:
      case Kind::Evaluate:
        return Role::SetsSlot;
      case Kind::Cover:
      case Kind::Fail:
      case Kind::Unify:
      case Kind::UnifyChecked:
      case Kind::Constrain:
      case Kind::CountCall:
        return Role::Tests;
      case Kind::Suspend:
      case Kind::All:
      case Kind::Any:
      case Kind::Commit:
      case Kind::Branch:
      case Kind::Call:
      case Kind::CallValue:
      case Kind::Answer:
        break;
    }
    return Role::Controls;
  }

  /// Parents first, in the order of execution.
  template <class Visit>
  void forEach(Visit&& visit) const {
    visit(*this);
    for (const GoalTree& goal : goals) goal.forEach(visit);
  }
};

inline bool isProject(const GoalTree& goal) {
  return goal.kind == GoalTree::Kind::All && goal.source != nullptr &&
         goal.source->kind == core::Kind::Project;
}

/// Whether a goal sets a slot, and nothing else.
inline bool isStep(const GoalTree& goal) { return goal.role() == GoalTree::Role::SetsSlot; }

/// Whether a step runs Scheme code, which may raise an error or never end.
inline bool isHostStep(const GoalTree& goal) {
  return goal.kind == GoalTree::Kind::Primitive || goal.kind == GoalTree::Kind::Evaluate;
}

}  // namespace relata::solver
