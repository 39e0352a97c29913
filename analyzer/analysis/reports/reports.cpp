#include "analysis/reports/reports.h"

#include <algorithm>
#include <mutex>

#include "analysis/planning/branches.h"
#include "analysis/reports/directions.h"
#include "analysis/reports/wording.h"
#include "analysis/state.h"

namespace relata::analysis {
namespace {

/// Sorting a branch takes time quadratic in its atoms; this bounds the sum of those squares.
constexpr std::size_t mostSortingWork = 60'000;

std::vector<std::string> parametersIn(const RelationRef& target, Mode mode) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < target.parameters.size(); ++i) {
    if (hasBit(mode, i)) names.push_back(target.parameters[i]);
  }
  return names;
}

std::vector<std::string> relationNames(const Summaries& summaries,
                                       std::span<const RelationId> ids) {
  std::vector<std::string> names;
  for (const RelationId id : ids) {
    if (summaries[id].name) names.emplace_back(summaries[id].name.text());
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

BranchReport reportOn(const SortedBranch& branch, const Relation& relation,
                      relations::GoalPrinter& printer) {
  BranchReport report{{}, namesOf(printer, branch.undefined)};
  for (const ScheduledGoal& each : branch.goals) {
    report.order.push_back({relation.goals[each.goal].span, goalText(printer, relation, each.goal),
                            namesOf(printer, each.uses), namesOf(printer, each.defines)});
  }
  for (const CycleLink& link : branch.cycle) {
    const auto place =
        std::find_if(branch.goals.begin(), branch.goals.end(),
                     [&](const ScheduledGoal& each) { return each.goal == link.goal; });
    report.cycle.push_back({printer.nameOf(link.needed), printer.nameOf(link.withheld),
                            report.order[place - branch.goals.begin()]});
  }
  return report;
}

/// Whether a branch that is not known to be complete is known not to be.
bool isSurelyIncomplete(const Relation& relation, const SortedBranch& branch) {
  const auto waits = [](const ScheduledGoal& each) { return !each.ready; };
  const auto isExact = [&](const ScheduledGoal& each) {
    return relation.goals[each.goal].isPrimitive();
  };
  return std::any_of(branch.goals.begin(), branch.goals.end(), waits) ||
         std::all_of(branch.goals.begin(), branch.goals.end(), isExact);
}

bool isProvedIncomplete(const Summaries& summaries, RelationId id, Mode mode) {
  AbstractInterpreter interpreter;
  return !findInstantiationErrors(summaries, id, mode, 0, interpreter).undefined.empty();
}

void addBranches(const Analysis& analysis, Mode mode, RelationReport& report) {
  const RelationId id = report.target.id;
  const Relation& relation = analysis.summaries[id];
  const NormalForm form = normalFormOf(analysis.summaries, id);
  relations::GoalPrinter printer(relation);
  std::size_t work = 0;
  bool incomplete = true;
  for (const Disjunct& branch : form.branches) {
    if (work > mostSortingWork) break;
    work += branch.atoms.size() * branch.atoms.size() + relation.variables.size();
    const SortedBranch sorted = sortBranch(analysis.onDemand.best, id, mode, branch);
    report.branches.push_back(reportOn(sorted, relation, printer));
    if (sorted.undefined.empty()) report.completeness = Completeness::Complete;
    incomplete &= isSurelyIncomplete(relation, sorted);
  }
  report.prunedBranches = form.pruned;
  report.truncated = form.truncated || report.branches.size() < form.branches.size();
  if (report.completeness == Completeness::Complete) return;
  if ((incomplete && !report.truncated) || isProvedIncomplete(analysis.summaries, id, mode)) {
    report.completeness = Completeness::Incomplete;
  }
}

}  // namespace

std::string_view nameOf(Termination termination) {
  constexpr std::string_view names[] = {"terminates", "diverges", "unknown"};
  return names[static_cast<std::size_t>(termination)];
}

std::string_view nameOf(Completeness completeness) {
  constexpr std::string_view names[] = {"complete", "incomplete", "unknown"};
  return names[static_cast<std::size_t>(completeness)];
}

RelationReport describe(const Analysis& analysis, const RelationRef& target) {
  const std::lock_guard lock(analysis.onDemand.mutex);
  const Summaries& summaries = analysis.summaries;
  const Relation& relation = summaries[target.id];
  RelationReport report{target};
  const Mode required = target.isQuery ? 0 : requiredOf(analysis, target.id);
  report.uses = parametersIn(target, required);
  report.defines = parametersIn(
      target, analysis.onDemand.best.groundness().after(target.id, required) & ~required);
  const std::vector<Direction> directions = directionsOf(analysis, target.id);
  for (const Direction& each : directions) {
    report.modes.push_back({modeText(each.in, each.out, relation.parameterCount), each.declared,
                            each.termination, each.endsWhenReordered});
  }
  for (VariableId i = 0; i < relation.parameterCount; ++i) {
    report.shapes.push_back(target.isQuery ? "" : shapeText(summaries, target.id, i));
  }
  report.calls = relationNames(summaries, relation.callees);
  if (summaries.isRecursive(target.id)) {
    const Components& components = summaries.components();
    report.recursion = relationNames(summaries, components.members(components.of(target.id)));
  }
  addBranches(analysis, directions.front().in, report);

  return report;
}

}  // namespace relata::analysis
