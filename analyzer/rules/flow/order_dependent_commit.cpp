#include <algorithm>

#include "base/text.h"
#include "rules/flow/goals.h"
#include "rules/flow/reordering.h"
#include "rules/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// False for a call whose answers may leave the variable as it was.
bool narrows(const Context& context, const GoalAt& goal, relations::VariableId variable) {
  if (goal->kind != relations::Goal::Kind::Call) return true;
  const relations::Relation& relation = *goal.relation;
  const relations::Goal& call = relation.goals[goal.id];
  const analysis::Shape& shape =
      analysis::summariesOf(context.analysis).shapeOf(relation.calleeOf(call));
  const std::span<const relations::TermId> arguments = relation.termsOf(call);
  const auto isVariable = [&](relations::TermId id) {
    return relation.terms[id].kind == relations::Term::Kind::Variable;
  };
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (isVariable(arguments[i]) && relation.terms[arguments[i]].first == variable &&
        shape.sortsOf(i) != sort::any) {
      return true;
    }
  }
  // With data for all its other arguments, a call is there to compute this one.
  return arguments.size() > 1 && std::ranges::count_if(arguments, isVariable) == 1;
}

void checkOrderDependentCommit(Context& context) {
  for (const auto& [relation, commit] : analysis::findingsOf(context.analysis).commits) {
    const GoalAt choice = goalAt(context, relation, commit.choice);
    const GoalAt definer = goalAt(context, relation, commit.definer);
    if (!narrows(context, definer, commit.variable)) continue;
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
succeeds on an unbound variable. If a later goal or call gives the variable another value, the search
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
