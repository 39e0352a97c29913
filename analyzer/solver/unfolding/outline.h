#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "meaning/effects.h"
#include "solver/compile/clause_index.h"
#include "solver/compile/goal_compiler.h"

namespace relata::solver {

/// A variable of a `project` whose value the body computes with. The `project` has to wait for it.
struct ProjectUse {
  const core::Binding* name;
  /// The `Resolve` step that reads it.
  const GoalTree* step;
};

/// Empty for any other goal than a `project`.
std::vector<ProjectUse> usesOf(Runtime& runtime, const GoalTree& goal);

/// Of a goal value whose form is a `run`.
meaning::Effects effectsOfQuery(Runtime& runtime, Value query);

/// A goal of a goal tree, with what a search needs to know to run it out of its written order.
struct Node {
  enum class Kind : std::uint8_t {
    Test,    ///< a unification, a constraint or `fail`
    Scope,   ///< `steps`, and then all of `parts`
    Branch,  ///< one of two parts, by a value that is known already
    Choice,  ///< any of `parts`
    Commit,  ///< the first part after each answer of `question`, or else the second
    Call,    ///< of a relation, or of a goal value
  };

  Kind kind = Kind::Scope;
  const GoalTree* goal = nullptr;
  const CompiledRelation* relation = nullptr;
  /// A scope whose steps run Scheme code or wait for a value.
  bool computes = false;
  /// It may come to a committed choice or a side effect, so no goal is moved across it.
  bool isBarrier = false;
  bool holdsCalls = false;
  std::vector<const GoalTree*> steps = {};
  std::vector<Node> parts = {};
  std::vector<ProjectUse> uses = {};
  const GoalTree* question = nullptr;
  /// The slots from outside that a goal which can wait reads, or its question, in ascending order.
  std::vector<Slot> inputs = {};
  std::shared_ptr<const ClauseIndex> index = {};
};

/// Makes the nodes of the relations that one query reaches, each when it is first needed.
class Outlines {
 public:
  /// `effects` are those of the whole query.
  Outlines(Interpreter& interpreter, const meaning::Effects& effects)
      : interpreter_(interpreter), effects_(effects) {}

  /// For a query, the node is that of its goals.
  const Node& of(const CompiledRelation& relation);

 private:
  Node outline(const GoalTree& goal, const CompiledRelation& relation);
  /// By itself, apart from its parts and its callee.
  bool isBarrier(const GoalTree& goal);
  bool reachesBarrier(const CompiledRelation& first);

  Interpreter& interpreter_;
  meaning::Effects effects_;
  std::unordered_map<const CompiledRelation*, Node> nodes_;
  std::unordered_map<const CompiledRelation*, bool> reachesBarrier_;
};

}  // namespace relata::solver
