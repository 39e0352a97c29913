#include "analysis/reports.h"

#include <algorithm>
#include <mutex>

#include "analysis/branches.h"
#include "analysis/directions.h"
#include "analysis/state.h"
#include "analysis/wording.h"

namespace relata::analysis {
namespace {

/// Sorting a branch takes time quadratic in its atoms; this bounds the sum of those squares.
constexpr std::size_t mostSortingWork = 60'000;

std::vector<std::string> parametersIn(const Subject& subject, Mode mode) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < subject.parameters.size(); ++i) {
    if (hasBit(mode, i)) names.push_back(subject.parameters[i]);
  }
  return names;
}

std::vector<std::string> relationNames(const Knowledge& knowledge,
                                       std::span<const RelationId> ids) {
  std::vector<std::string> names;
  for (const RelationId id : ids) {
    if (knowledge[id].name) names.emplace_back(knowledge[id].name.text());
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

BranchReport reportOn(const SortedBranch& branch, const Relation& relation,
                      relations::Printer& printer) {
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

bool isProvedIncomplete(const Knowledge& knowledge, RelationId id, Mode mode) {
  Machine machine;
  return !findNeeds(knowledge, id, mode, 0, machine).undefined.empty();
}

void addBranches(const Analysis& analysis, Mode mode, RelationReport& report) {
  const RelationId id = report.subject.id;
  const Relation& relation = analysis.knowledge[id];
  const NormalForm form = normalFormOf(analysis.knowledge, id);
  relations::Printer printer(relation);
  std::size_t work = 0;
  bool incomplete = true;
  for (const Branch& branch : form.branches) {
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
  if ((incomplete && !report.truncated) || isProvedIncomplete(analysis.knowledge, id, mode)) {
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

RelationReport describe(const Analysis& analysis, const Subject& subject) {
  const std::lock_guard lock(analysis.onDemand.mutex);
  const Knowledge& knowledge = analysis.knowledge;
  const Relation& relation = knowledge[subject.id];
  RelationReport report{subject};
  const Mode required = subject.isQuery ? 0 : requiredOf(analysis, subject.id);
  report.uses = parametersIn(subject, required);
  report.defines = parametersIn(
      subject, analysis.onDemand.best.groundness().after(subject.id, required) & ~required);
  const std::vector<Direction> directions = directionsOf(analysis, subject.id);
  for (const Direction& each : directions) {
    report.modes.push_back({modeText(each.in, each.out, relation.parameterCount), each.declared,
                            each.termination, each.endsWhenReordered});
  }
  for (VariableId i = 0; i < relation.parameterCount; ++i) {
    report.shapes.push_back(subject.isQuery ? "" : shapeText(knowledge, subject.id, i));
  }
  report.calls = relationNames(knowledge, relation.callees);
  if (knowledge.isRecursive(subject.id)) {
    const Components& components = knowledge.components();
    report.recursion = relationNames(knowledge, components.members(components.of(subject.id)));
  }
  addBranches(analysis, directions.front().in, report);

  return report;
}

}  // namespace relata::analysis
