#include "relations/model.h"

#include <algorithm>

namespace relata::relations {

std::vector<VariableId> Relation::variablesIn(GoalId id) const {
  std::vector<VariableId> found;
  // Variables are numbered as they are introduced, so those from outside come before all others.
  VariableId firstInner = none;
  for (const Goal& goal : subtree(id)) {
    if (goal.fresh.count != 0) firstInner = std::min(firstInner, goal.fresh.first);
    for (const TermId term : termsOf(goal)) {
      forEachVariable(term, [&](VariableId variable) {
        if (variable < firstInner) found.push_back(variable);
      });
    }
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

RelationId Model::find(const core::Run& run) const {
  for (RelationId id = 0; id < relations.size(); ++id) {
    if (relations[id].expr == &run) return id;
  }
  return none;
}

}  // namespace relata::relations
