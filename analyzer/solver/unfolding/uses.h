#pragma once

#include <vector>

#include "solver/compile/goal_code.h"

namespace relata::solver {

/// A variable of a `project` whose value the body computes with. The `project` has to wait for it.
struct Use {
  const core::Binding* name;
  /// The `Resolve` step that reads it.
  const GoalTree* step;
};

inline bool isProject(const GoalTree& goal) {
  return goal.kind == GoalTree::Kind::All && goal.source != nullptr &&
         goal.source->kind == core::Kind::Project;
}

/// Empty for any other goal than a `project`. A variable that is only unified or constrained there
/// is no use.
std::vector<Use> usesOf(const GoalTree& goal);

/// Whether a goal sets a slot, and nothing else.
inline bool isStep(const GoalTree& goal) { return goal.role() == GoalTree::Role::SetsSlot; }

/// Whether a step runs Scheme code, which may raise an error or never end.
inline bool isHostStep(const GoalTree& goal) {
  return goal.kind == GoalTree::Kind::Primitive || goal.kind == GoalTree::Kind::Evaluate;
}

}  // namespace relata::solver
