#include "base/text.h"
#include "rules/slips/list.h"
#include "rules/survey.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

bool isRelation(const Survey& survey, const core::Expr& binder) {
  return binder.kind == core::Kind::Lambda &&
         survey.values.resultOf(survey.values.of(binder)).is(Value::Sort::Goal);
}

void checkUnusedVariable(Context& context) {
  const Survey& survey = context.survey;
  for (const Local& local : std::span(survey.locals).subspan(1)) {
    const core::Binding& binding = *local.binding;
    if (survey.useCount(binding) != 0 || local.exempt || binding.generated || binding.fromPattern ||
        binding.name.text().starts_with('_')) {
      continue;
    }
    const std::string name = inBackticks(binding.name.text());
    if (local.binder->kind == core::Kind::Fresh && !local.binder->generated) {
      context.report(binding.span, format("{} is never used; remove it from `fresh`", name))
          .fixes.push_back({format("Remove {}", name), {removeItem(binding.span)}, true});
    } else if (isRelation(survey, *local.binder)) {
      context.report(binding.span, format("no goal mentions the parameter {}, so it can be "
                                          "anything; if that is meant, start its name with `_`",
                                          name));
    }
  }
}

}  // namespace

const Rule unusedVariableRule = {
    .name = "unused-variable",
    .severity = Severity::Hint,
    .summary = "A `fresh` variable or a relation's parameter that no goal mentions.",
    .explanation = R"(
It is either left over, or the trace of a goal that is missing. A variable used once is normal, and
is not reported; nor is a name that starts with `_`.

The safe fix removes the variable from `fresh`.
)",
    .bad = R"(
(defrel (firsto items item)
  (fresh (rest spare)
    (== items `(,item . ,rest))))
)",
    .good = R"(
(defrel (firsto items item)
  (fresh (rest)
    (== items `(,item . ,rest))))
)",
    .check = checkUnusedVariable,
};

}  // namespace relata::rules
