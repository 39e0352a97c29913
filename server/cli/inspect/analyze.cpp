#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "analysis/findings.h"
#include "analysis/reports/reports.h"
#include "analysis/types/printing.h"
#include "base/printable.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/display_width.h"
#include "cli/inspect/target.h"
#include "cli/json_text.h"
#include "cli/snippet.h"

namespace relata::cli {
namespace {

namespace types = analysis::types;

void printProperty(Output& output, std::string_view label, const std::string& value) {
  if (!value.empty()) output.text(format("  {:11}", label), Style::Faint).field(value).text("\n");
}

std::string modeLine(const analysis::ModeReport& mode) {
  constexpr std::string_view verdicts[] = {"terminates", "diverges", "not known to terminate"};
  return format("{} {}{}{}", mode.mode, verdicts[static_cast<std::size_t>(mode.termination)],
                mode.endsWhenReordered ? ", but ends with its goals in another order" : "",
                mode.declared ? " (declared)" : "");
}

std::string flowLine(const analysis::GoalReport& goal) {
  std::vector<std::string> parts;
  if (!goal.uses.empty()) parts.push_back("uses " + join(goal.uses, " "));
  if (!goal.defines.empty()) parts.push_back("defines " + join(goal.defines, " "));
  return join(parts, "; ");
}

void printBranch(Output& output, std::size_t number, const analysis::BranchReport& branch) {
  constexpr std::size_t goalColumns = 36;
  printProperty(
      output, format("branch {}", number),
      branch.undefined.empty() ? "complete" : "does not define " + join(branch.undefined, " "));
  for (const analysis::GoalReport& goal : branch.order) {
    output.text("    ").field(goal.text);
    if (const std::string flow = flowLine(goal); !flow.empty()) {
      const std::size_t used = std::min(displayWidth(printable(goal.text)), goalColumns);
      output.field(std::string(goalColumns + 2 - used, ' ') + flow, Style::Faint);
    }
    output.text("\n");
  }
  for (const analysis::CycleEdge& edge : branch.cycle) {
    output.text("    cycle: ", Style::Red);
    output.field(format("{} -> {} by {}", edge.from, edge.to, edge.goal.text)).text("\n");
  }
}

/// A type is defined only where it is first named, and `defined` holds those so far.
void printSignature(Output& output, const types::Types& all, const types::Signature& signature,
                    std::set<types::TypeId>& defined) {
  if (signature.parameters.empty()) return;
  printProperty(output, "signature",
                types::signatureText(all.grammar, signature.parameters) +
                    (signature.declaration ? " (declared)" : ""));
  for (const types::TypeId type : types::namedTypesIn(all.grammar, signature.parameters)) {
    if (!defined.insert(type).second) continue;
    std::string_view label = "type";
    for (const std::string& line : types::definitionLines(all.grammar, type)) {
      printProperty(output, std::exchange(label, ""), line);
    }
  }
}

void printRelation(Output& output, const analysis::RelationReport& report, const types::Types& all,
                   std::set<types::TypeId>& defined) {
  const analysis::RelationRef& target = report.target;
  const std::string parameters = join(target.parameters, " ");
  printHeading(output, target.span, target.isQuery ? "query" : "relation", Style::Blue,
               target.isQuery
                   ? format("{} ({})", target.name, parameters)
                   : format("({}{}{})", target.name, parameters.empty() ? "" : " ", parameters));
  printSignature(output, all, all.signatures[target.id], defined);
  for (const analysis::ModeReport& mode : report.modes)
    printProperty(output, "mode", modeLine(mode));
  printProperty(output, "uses", join(report.uses, " "));
  printProperty(output, "defines", join(report.defines, " "));
  printProperty(output, "calls", join(report.calls, " "));
  printProperty(output, "recursion", join(report.recursion, " "));
  const bool hasMode = !target.isQuery && !report.modes.empty();
  printProperty(output, "plan",
                format("{}{}", analysis::nameOf(report.completeness),
                       hasMode ? " for " + report.modes.front().mode : ""));
  for (std::size_t at = 0; at < report.branches.size(); ++at) {
    printBranch(output, at + 1, report.branches[at]);
  }
  if (report.prunedBranches > 0) {
    printProperty(output, "pruned", format("{} whose goals conflict", report.prunedBranches));
  }
  if (report.truncated) printProperty(output, "...", "the other branches are past the budget");
}

Report goalReport(const analysis::GoalReport& goal) {
  Report report = placeReport(goal.span);
  report.update({{"text", goal.text}, {"uses", goal.uses}, {"defines", goal.defines}});
  return report;
}

Report branchReport(const analysis::BranchReport& branch) {
  Report report = {
      {"order", Report::array()}, {"undefined", branch.undefined}, {"cycle", Report::array()}};
  for (const analysis::GoalReport& goal : branch.order) report["order"].push_back(goalReport(goal));
  for (const analysis::CycleEdge& edge : branch.cycle) {
    report["cycle"].push_back(
        {{"from", edge.from}, {"to", edge.to}, {"goal", goalReport(edge.goal)}});
  }
  return report;
}

Report signatureReport(const types::Types& all, const types::Signature& signature) {
  Report report = {{"parameters", Report::array()},
                   {"declared", static_cast<bool>(signature.declaration)},
                   {"types", Report::array()}};
  for (const types::TypeId type : signature.parameters) {
    report["parameters"].push_back(types::typeText(all.grammar, type));
  }
  for (const types::TypeId type : types::namedTypesIn(all.grammar, signature.parameters)) {
    Report alternatives = Report::array();
    for (const types::Constructor& constructor : all[type].constructors) {
      alternatives.push_back(types::constructorText(all.grammar, constructor));
    }
    report["types"].push_back({{"name", all[type].name},
                               {"alternatives", std::move(alternatives)},
                               {"declared", static_cast<bool>(all[type].declaration)}});
  }
  return report;
}

Report relationReport(const analysis::RelationReport& relation, const types::Types& all) {
  Report modes = Report::array();
  for (const analysis::ModeReport& mode : relation.modes) {
    modes.push_back({{"mode", mode.mode},
                     {"declared", mode.declared},
                     {"termination", analysis::nameOf(mode.termination)},
                     {"endsWhenReordered", mode.endsWhenReordered}});
  }
  Report branches = Report::array();
  for (const auto& branch : relation.branches) branches.push_back(branchReport(branch));
  Report report = placeReport(relation.target.span);
  report.update({{"name", relation.target.name},
                 {"parameters", relation.target.parameters},
                 {"signature", signatureReport(all, all.signatures[relation.target.id])},
                 {"uses", relation.uses},
                 {"defines", relation.defines},
                 {"modes", std::move(modes)},
                 {"shapes", relation.shapes},
                 {"calls", relation.calls},
                 {"recursion", relation.recursion},
                 {"completeness", analysis::nameOf(relation.completeness)},
                 {"branches", std::move(branches)},
                 {"prunedBranches", relation.prunedBranches},
                 {"truncated", relation.truncated}});
  return report;
}

}  // namespace

Status analyzeCommand(const ParsedArguments& request, Console& console) {
  const Inspected file = inspectFile(request, console);
  const std::vector<analysis::RelationRef> targets =
      request.target.empty() ? analysis::relationsOf(*file.analysis)
                             : std::vector{findTarget(file, request.target)};
  const types::Types& all = analysis::typesOf(*file.analysis);
  if (request.format == "json") {
    Report report = {{"relations", Report::array()}, {"queries", Report::array()}};
    for (const analysis::RelationRef& target : targets) {
      report[target.isQuery ? "queries" : "relations"].push_back(
          relationReport(analysis::describe(*file.analysis, target), all));
    }
    console.out.verbatim(jsonText(report));
    return file.status;
  }
  std::set<types::TypeId> defined;
  for (const analysis::RelationRef& target : targets) {
    if (&target != targets.data()) console.out.text("\n");
    printRelation(console.out, analysis::describe(*file.analysis, target), all, defined);
  }
  if (targets.empty()) {
    printHeading(console.err, {}, "note", Style::Blue, "no relations or queries were found");
  }
  return file.status;
}

}  // namespace relata::cli
