#include <algorithm>

#include "base/text.h"
#include "rules/flow/instantiation.h"
#include "rules/list.h"

namespace relata::rules {
namespace {

/// Names the clauses in the message, and notes each.
void nameClauses(const relations::Relation& relation, const std::vector<relations::GoalId>& clauses,
                 Diagnostic& diagnostic) {
  constexpr std::size_t mostClauses = 10;
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < std::min(clauses.size(), mostClauses); ++i) {
    const Span& span = relation.goals[clauses[i]].span;
    diagnostic.notes.push_back({span, "this clause leaves it undefined"});
    const std::string line = std::to_string(span.lineNumber());
    if (lines.empty() || lines.back() != line) lines.push_back(line);
  }
  if (lines.empty()) return;
  diagnostic.message += format(" (see the clause{} on line{} {})", clauses.size() > 1 ? "s" : "",
                               lines.size() > 1 ? "s" : "", inWords(lines));
}

void checkIncompleteBranch(Context& context) {
  for (const InstantiationError& uninstantiated :
       uninstantiatedUses(context, analysis::UninstantiatedUse::Cause::Undefined)) {
    if (!uninstantiated.use->sometimes) continue;
    const std::string message = format(
        "{}, which some branches do not define; give {} on every branch", uninstantiated.need(),
        uninstantiated.use->use.terms.size() > 1 ? "them values" : "it a value");
    nameClauses(*uninstantiated.goals.front().relation, uninstantiated.use->clauses,
                uninstantiated.report(context, message));
  }
  for (const analysis::Findings::Tried& tried : analysis::findingsOf(context.analysis).modeChecks) {
    const relations::Relation& relation = analysis::summariesOf(context.analysis)[tried.relation];
    for (const analysis::OpenOutput& output : tried.modeCheck->instantiation.outputs) {
      if (!output.sometimes) continue;
      if (Diagnostic* diagnostic = reportOpenOutput(context, tried, output)) {
        nameClauses(relation, output.clauses, *diagnostic);
      }
    }
  }
}

}  // namespace

const Rule incompleteBranchRule = {
    .name = "incomplete-branch",
    .severity = Severity::Warning,
    .summary = "Some branches lack a value that is needed.",
    .explanation = R"(
A `project` computes with a variable, or a mode declares it `out`, and only
some branches define it. The program works until the search takes one of the others. The diagnostic
names their clauses. Branches whose goals contradict each other are left out. A test that seems to
expect the value gets a hint.
)",
    .bad = R"(
(run* (area)
  (fresh (side)
    (conde ((== side 3)) ((numbero side)))
    (project (side) (== area (* side side)))))
)",
    .good = R"(
(run* (area)
  (fresh (side)
    (conde ((== side 3)) ((== side 4)))
    (project (side) (== area (* side side)))))
)",
    .check = checkIncompleteBranch,
};

}  // namespace relata::rules
