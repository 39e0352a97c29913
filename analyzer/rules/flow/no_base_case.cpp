#include "base/text.h"
#include "rules/flow/goals.h"
#include "rules/list.h"

namespace relata::rules {
namespace {

void checkNoBaseCase(Context& context) {
  for (const analysis::CallCycle& cycle : analysis::findingsOf(context.analysis).baseless) {
    const GoalAt call = goalAt(context, cycle.front().caller, cycle.front().goal);
    if (call.relation->parameterCount == 0) continue;
    std::vector<std::string> through;
    for (std::size_t i = 1; i < cycle.size(); ++i)
      through.push_back(titleOf(*goalAt(context, cycle[i].caller, 0).relation));
    Diagnostic& diagnostic = context.report(
        call.relation->nameSpan,
        format("{} can never succeed, since every branch recurs{}; add a clause that does not",
               titleOf(*call.relation), through.empty() ? "" : " through " + inWords(through)));
    diagnostic.notes.push_back({call->span, "it recurs here"});
    noteCycle(context, cycle, diagnostic);
  }
}

}  // namespace

const Rule noBaseCaseRule = {
    .name = "no-base-case",
    .severity = Severity::Warning,
    .summary = "A recursive relation that can never succeed.",
    .explanation = R"(
Every way through the relation calls it again, directly or through others, so a query either fails
or never ends. Relations that recur through each other get one diagnostic. One without parameters,
such as `nevero`, is taken to be meant.
)",
    .bad = R"(
(defrel (nato n)
  (fresh (m) (== n `(s ,m)) (nato m)))
)",
    .good = R"(
(defrel (nato n)
  (conde
    ((== n 'z))
    ((fresh (m) (== n `(s ,m)) (nato m)))))
)",
    .check = checkNoBaseCase,
};

}  // namespace relata::rules
