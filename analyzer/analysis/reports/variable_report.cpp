#include <algorithm>
#include <mutex>

#include "analysis/modes/use_def.h"
#include "analysis/reports/reports.h"
#include "analysis/reports/wording.h"
#include "analysis/state.h"

namespace relata::analysis {
namespace {

/// The variable that a name stands for in a relation, or `none`.
VariableId variableFor(const Relation& relation, const core::Binding& binding) {
  for (VariableId i = 0; i < relation.variables.size(); ++i) {
    if (relation.variables[i].binding == &binding) return i;
  }
  for (const relations::Alias& alias : relation.aliases) {
    const relations::Term& term = relation.terms[alias.term];
    if (alias.binding == &binding && term.kind == relations::Term::Kind::Variable)
      return term.first;
  }
  return none;
}

void addGoalsOf(Groundness& groundness, const Relation& relation, VariableId variable,
                VariableReport& report) {
  relations::GoalPrinter printer = printerWithOwnNames(relation);
  for (GoalId id = 0; id < relation.goals.size(); ++id) {
    const Goal& goal = relation.goals[id];
    if (goal.terms.count == 0) continue;
    const UseDef useDef = useDefOf(groundness, relation, goal);
    const auto add = [&](const std::vector<VariableId>& variables, std::vector<GoalReport>& goals) {
      // The assignments of one `membero` share its place, and count as one goal.
      const bool repeats = !goals.empty() && goals.back().span == goal.span;
      if (repeats || !std::binary_search(variables.begin(), variables.end(), variable)) return;
      const GoalId choice = relation.goals[goal.parent].parent;
      const bool isMember = choice != none && relation.goals[choice].source == Goal::Source::Member;
      GoalReport& added = goals.emplace_back(
          GoalReport{goal.span, goalText(printer, relation, isMember ? choice : id)});
      for (const VariableId each : useDef.uses) added.uses.push_back(printer.nameOf(each));
      for (const VariableId each : useDef.defines) added.defines.push_back(printer.nameOf(each));
    };
    add(useDef.defines, report.definedBy);
    add(useDef.uses, report.usedBy);
  }
}

}  // namespace

std::optional<VariableReport> describeVariable(const Analysis& analysis,
                                               const core::Binding& variable) {
  const std::lock_guard lock(analysis.onDemand.mutex);
  VariableReport report;
  for (const Relation& relation : analysis.model->relations) {
    const VariableId id = relation.isCopy ? none : variableFor(relation, variable);
    if (id != none) addGoalsOf(analysis.onDemand.best.groundness(), relation, id, report);
  }
  if (report.definedBy.empty() && report.usedBy.empty()) return std::nullopt;
  return report;
}

}  // namespace relata::analysis
