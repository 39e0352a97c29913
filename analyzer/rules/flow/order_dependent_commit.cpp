#include "base/text.h"
#include "rules/flow/goals.h"
#include "rules/flow/list.h"
#include "rules/flow/reordering.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

void checkOrderDependentCommit(Context& context) {
  for (const auto& [relation, commit] : analysis::findingsOf(context.analysis).commits) {
    const GoalAt choice = goalAt(context, relation, commit.choice);
    const GoalAt definer = goalAt(context, relation, commit.definer);
    Diagnostic& diagnostic = context.report(
        choice->span,
        format("this commits on {} before {} gives it a value, so the answers depend on the order "
               "of these goals; put that goal first",
               inBackticks(choice.relation->nameOf(commit.variable)), definer.text()));
    diagnostic.notes.push_back({definer->span, "the value arrives here"});
    offerToMoveAfter(context, choice, definer, diagnostic);
  }
}

}  // namespace

const Rule orderDependentCommitRule = {
    .name = "order-dependent-commit",
    .severity = Severity::Hint,
    .summary = "A committed choice on a variable that a later goal defines.",
    .explanation = R"(
`conda`, `condu` and `onceo` commit to the first question that succeeds, and nearly any question
succeeds on an unbound variable. If a later goal then gives the variable another value, the search
fails without trying the clause that would have matched.

The unsafe fix moves the choice after that goal.
)",
    .bad = R"(
(run* (drink)
  (conda ((== drink 'tea)) ((== drink 'milk)))
  (== drink 'milk))
)",
    .good = R"(
(run* (drink)
  (== drink 'milk)
  (conda ((== drink 'tea)) ((== drink 'milk))))
)",
    .check = checkOrderDependentCommit,
};

}  // namespace relata::rules
