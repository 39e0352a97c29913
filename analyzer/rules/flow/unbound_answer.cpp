#include "base/text.h"
#include "rules/flow/goals.h"
#include "rules/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

bool showsUnboundVariable(std::string_view comment) {
  return comment.find("_.0") != std::string_view::npos ||
         comment.find("_0") != std::string_view::npos;
}

void checkUnboundAnswer(Context& context) {
  for (const analysis::Findings::Tried& tried : analysis::findingsOf(context.analysis).modeChecks) {
    const relations::Relation& query = analysis::summariesOf(context.analysis)[tried.relation];
    if (!query.isQuery() || query.purpose != relations::Purpose::Shown) continue;
    const std::vector<relations::VariableId>& untouched = tried.modeCheck->instantiation.untouched;
    if (untouched.empty()) continue;
    // With no other variable and no goal about it, the query asks a question of yes or no.
    if (query.variables.size() == 1 && query.variablesIn(0).empty()) continue;
    if (hasResultComment(context, query, showsUnboundVariable)) continue;
    for (const relations::VariableId variable : untouched) {
      context.report(
          query.variables[variable].binding->span,
          format("{} is unbound in every answer; unify it with the result that you want to see",
                 inBackticks(query.nameOf(variable))));
    }
  }
}

}  // namespace

const Rule unboundAnswerRule = {
    .name = "unbound-answer",
    .severity = Severity::Hint,
    .summary = "A query variable that no answer says anything about.",
    .explanation = R"(
Every answer shows the variable as `_.0`. Often the goals work on fresh variables that were never
tied to it. The rule keeps silent in tests, when the variable has a constraint, when a comment after
the query shows the `_.0`, and when the query has no other variable and only asks whether its goals
hold.
)",
    .bad = R"(
(run* (q)
  (fresh (left right)
    (== left 'west)
    (== right 'east)))
)",
    .good = R"(
(run* (q)
  (fresh (left right)
    (== left 'west)
    (== right 'east)
    (== q (list left right))))
)",
    .check = checkUnboundAnswer,
};

}  // namespace relata::rules
