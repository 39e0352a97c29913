#include "analysis/planning/branches.h"

#include <algorithm>

#include "analysis/summaries/development.h"
#include "analysis/symbolic/waiting.h"

namespace relata::analysis {
namespace {

/// The branch budget, unless the text itself has more clauses.
constexpr std::size_t mostBranches = 128;
constexpr std::int64_t fuelToNormalize = 2'000'000;

std::vector<CycleLink> cycleOf(const Relation& relation, const SortedBranch& branch) {
  AbstractInterpreter interpreter;
  interpreter.reset(fuelToDevelop(relation), true, AbstractInterpreter::HostTerms::Unknown);
  const Frame frame = interpreter.enter(relation);
  std::vector<const ScheduledGoal*> waiting;
  for (const ScheduledGoal& each : branch.goals) {
    if (frame[each.goal].kind == Goal::Kind::Unify) interpreter.apply(frame, frame[each.goal]);
    if (!each.ready) waiting.push_back(&each);
  }
  std::vector<Stuck> stuck;
  std::vector<std::vector<VariableId>> needed;
  for (const ScheduledGoal* each : waiting) {
    std::vector<VariableId>& variables = needed.emplace_back(each->uses);
    std::erase_if(variables, [&](VariableId variable) {
      return !std::binary_search(branch.undefined.begin(), branch.undefined.end(), variable);
    });
    Stuck& goal = stuck.emplace_back();
    for (const VariableId variable : variables)
      goal.needs.push_back(interpreter.resolve(frame.base + variable));
    goal.offers = offersOf(interpreter, frame, each->goal, goal.needs);
  }
  std::vector<CycleLink> cycle;
  for (const WaitEdge edge : findWaitingCycle(stuck)) {
    cycle.push_back({waiting[edge.goal]->goal, needed[edge.goal][edge.need]});
  }
  if (cycle.empty()) return cycle;
  std::reverse(cycle.begin() + 1, cycle.end());
  for (std::size_t i = 0; i < cycle.size(); ++i)
    cycle[i].withheld = cycle[(i + 1) % cycle.size()].needed;
  return cycle;
}

}  // namespace

NormalForm normalFormOf(const Summaries& summaries, RelationId id) {
  const Relation& relation = summaries[id];
  AbstractInterpreter interpreter;
  interpreter.reset(fuelToNormalize + fuelToDevelop(relation), summaries.allowsCycles(),
                    AbstractInterpreter::HostTerms::Unknown);
  Development development(summaries, id, interpreter, interpreter.enter(relation),
                          {.keepHostForms = true});
  std::size_t budget = mostBranches;
  for (const Goal& goal : relation.goals) {
    if (goal.isChoice()) budget = std::max<std::size_t>(budget, goal.children.count);
  }
  NormalForm form;
  development.run(0, [&] {
    form.truncated = form.branches.size() == budget;
    if (form.truncated) return false;
    Disjunct& branch = form.branches.emplace_back(Disjunct{development.atoms(), {}});
    for (const GoalId conjunction : development.conjunctions()) {
      const relations::Range fresh = relation.goals[conjunction].fresh;
      for (VariableId i = 0; i < fresh.count; ++i) branch.variables.push_back(fresh.first + i);
    }
    return true;
  });
  form.pruned = development.prunedCount();
  form.truncated |= interpreter.exhausted();
  return form;
}

SortedBranch sortBranch(Planner& best, RelationId id, Mode mode, const Disjunct& branch) {
  const Relation& relation = best.summaries()[id];
  SortedBranch sorted{best.schedule(id, mode, branch.atoms), {}, {}};
  for (VariableId i = 0; i < relation.parameterCount; ++i) {
    if (!hasBit(mode, i)) sorted.undefined.push_back(i);
  }
  for (const VariableId variable : branch.variables) {
    if (!relation.variables[variable].binding->generated) sorted.undefined.push_back(variable);
  }
  for (const ScheduledGoal& goal : sorted.goals) {
    std::erase_if(sorted.undefined, [&](VariableId variable) {
      return std::binary_search(goal.defines.begin(), goal.defines.end(), variable);
    });
  }
  sorted.cycle = cycleOf(relation, sorted);
  return sorted;
}

}  // namespace relata::analysis
