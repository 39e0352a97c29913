#pragma once

#include <cstdint>
#include <vector>

#include "analysis/planning/planner.h"

namespace relata::analysis {

/// One flat conjunction.
struct Disjunct {
  /// In the order of the text. A `project`, an `if` or a committed choice is one atom.
  std::vector<GoalId> atoms;
  /// Those that `fresh` introduces on the way.
  std::vector<VariableId> variables;
};

/// A relation's body as a choice among flat conjunctions, less those that contradict themselves.
struct NormalForm {
  std::vector<Disjunct> branches;
  std::uint32_t pruned = 0;
  /// The budget ran out, and there may be more branches.
  bool truncated = false;
};

NormalForm normalFormOf(const Summaries& summaries, RelationId id);

/// A goal that waits for `needed`, and so keeps back `withheld`, which the next one waits for.
struct CycleLink {
  GoalId goal = 0;
  VariableId needed = 0;
  VariableId withheld = 0;
};

struct SortedBranch {
  std::vector<ScheduledGoal> goals;
  /// The parameters and variables that are not certain to be ground at the end.
  std::vector<VariableId> undefined;
  /// Each link's `withheld` is the next one's `needed`.
  std::vector<CycleLink> cycle;
};

SortedBranch sortBranch(Planner& best, RelationId id, Mode mode, const Disjunct& branch);

}  // namespace relata::analysis
