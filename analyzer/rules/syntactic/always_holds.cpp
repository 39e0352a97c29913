#include <algorithm>
#include <vector>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// The `fresh` variables that stand in `term` and nowhere else, so that nothing can bind them.
std::vector<const core::Binding*> variablesOnlyIn(const SemanticIndex& semanticIndex,
                                                  const core::Expr& term) {
  std::vector<const core::Binding*> found;
  forEachLeaf(term, [&](const core::Expr& leaf) {
    const core::Binding* variable = bindingOf(leaf);
    const Local* local = variable != nullptr ? semanticIndex.localOf(*variable) : nullptr;
    if (local == nullptr || local->binder->kind != core::Kind::Fresh || leaf.generated ||
        variable->generated || std::ranges::find(found, variable) != found.end()) {
      return;
    }
    if (!semanticIndex.anyUse(*variable,
                              [&](const Span& use) { return !term.span.contains(use); })) {
      found.push_back(variable);
    }
  });
  return found;
}

void checkDisequality(Context& context, const core::Call& call, const Surroundings& place) {
  const bool isInQuery = place.owner != nullptr && place.owner->kind == core::Kind::Run;
  for (const core::Expr* term : call.arguments) {
    if (term->generated) continue;
    const std::vector<const core::Binding*> unbound = variablesOnlyIn(context.semanticIndex, *term);
    if (unbound.empty()) continue;
    std::vector<std::string> names;
    names.reserve(unbound.size());
    for (const core::Binding* variable : unbound) {
      names.push_back(inBackticks(variable->name.text()));
    }
    Diagnostic& diagnostic = context.report(
        call.span, format("{} always holds, since nothing ever binds {}: `=/=` rules out one term, "
                          "not every term of a shape; say what the term may be instead",
                          inBackticks(call.span), inWords(std::move(names))));
    diagnostic.notes.push_back({unbound.front()->span, "this variable has no other use"});
    if (isInQuery) diagnostic.severity = Severity::Hint;
    return;
  }
}

void checkAlwaysHolds(Context& context) {
  for (const auto& [call, place] : context.semanticIndex.calls) {
    if (place.tested || call->generated || call->arguments.size() != 2) continue;
    const BuiltinGoal* goal = context.semanticIndex.valueAt(*call->callee, place).builtinGoal();
    if (goal != nullptr && goal->op == GoalOperator::Constrain &&
        goal->constraint == ConstraintKind::Disequality) {
      checkDisequality(context, *call, place);
    }
  }
}

}  // namespace

const Rule alwaysHoldsRule = {
    .name = "always-holds",
    .severity = Severity::Warning,
    .summary = "A `=/=` that nothing can ever violate.",
    .explanation = R"(
`(fresh (a d) (=/= x (cons a d)))` does not say that `x` is no pair. It says that there are some `a`
and `d` whose pair `x` is not, which is true of everything. The rule finds a `=/=` with a `fresh`
variable on one side that no other goal mentions. It is silent in tests, and gives a hint in a
query, which may be there to show just that.

List what the term may be, with `conde`, `symbolo` and `numbero`, or give each kind of term a tag.
)",
    .bad = R"(
(defrel (atomo term)
  (fresh (head tail)
    (=/= term (cons head tail))))
)",
    .good = R"(
(defrel (atomo term)
  (conde ((symbolo term)) ((numbero term)) ((== term '()))))
)",
    .check = checkAlwaysHolds,
};

}  // namespace relata::rules
