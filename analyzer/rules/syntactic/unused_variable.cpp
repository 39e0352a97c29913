#include <unordered_map>

#include "base/text.h"
#include "rules/list.h"
#include "rules/macro_uses.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

constexpr std::uint32_t maxUsesSearched = 100;

bool isRelation(const SemanticIndex& semanticIndex, const core::Expr& binder) {
  return binder.kind == core::Kind::Lambda &&
         semanticIndex.values.resultOf(semanticIndex.values.of(binder)).is(KnownValue::Sort::Goal);
}

void checkUnusedAnywhere(Context& context) {
  const SemanticIndex& semanticIndex = context.semanticIndex;
  for (const Local& local : std::span(semanticIndex.locals).subspan(1)) {
    const core::Binding& binding = *local.binding;
    if (semanticIndex.useCount(binding) != 0 || local.exempt || binding.generated ||
        binding.fromPattern || binding.name.text().starts_with('_')) {
      continue;
    }
    const std::string name = inBackticks(binding.name.text());
    if (local.binder->kind == core::Kind::Fresh && !local.binder->generated) {
      const bool isSafe = !macroMayNoticeRemoval(context.program, binding, local.binder->span);
      context.report(binding.span, format("{} is never used; remove it from `fresh`", name))
          .fixes.push_back({format("Remove {}", name), {removeItem(binding.span)}, isSafe});
    } else if (isRelation(semanticIndex, *local.binder)) {
      context.report(binding.span, format("no goal mentions the parameter {}, so it can be "
                                          "anything; if that is meant, start its name with `_`",
                                          name));
    }
  }
}

/// Finds the parameters that a recursive clause forgets: no goal that runs with the recursive call
/// mentions them, though other clauses do.
class ForgottenParameters {
 public:
  explicit ForgottenParameters(Context& context)
      : context_(context), semanticIndex_(context.semanticIndex) {}

  void check(const core::Call& call, const Surroundings& place) {
    const auto* relation = place.owner != nullptr ? place.owner->as<core::Lambda>() : nullptr;
    const core::Binding* callee = bindingOf(*call.callee);
    if (relation == nullptr || place.clause == nullptr || callee == nullptr ||
        callee->name != relation->name || call.generated ||
        semanticIndex_.valueAt(*call.callee, place).lambda() != relation) {
      return;
    }
    for (const core::Binding* parameter : relation->parameters) {
      const std::uint32_t uses = semanticIndex_.useCount(*parameter);
      if (uses == 0 || uses > maxUsesSearched || parameter->name.text().starts_with('_') ||
          semanticIndex_.isUsedIn(*parameter, place.clause->span) ||
          semanticIndex_.anyUse(*parameter,
                                [&](const Span& use) { return runsWith(use, place.clause); })) {
        continue;
      }
      context_.report(place.clause->span,
                      format("this clause recurs but never mentions {}, so there it can be "
                             "anything; is a goal missing?",
                             inBackticks(parameter->name.text())));
      return;
    }
  }

 private:
  /// False when `use` is in another clause of a choice around `clause`.
  bool runsWith(const Span& use, const core::Clause* clause) {
    if (choices_.empty()) {
      for (const auto& site : semanticIndex_.disjunctions) {
        for (const core::Clause& each : site.node->clauses) choices_[&each] = &site;
      }
    }
    for (; clause != nullptr && !clause->span.contains(use);
         clause = choices_[clause]->place.clause) {
      const auto rivals = choices_[clause]->node->clauses;
      if (rivals.front().span.begin <= use.begin && use.end <= rivals.back().span.end) return false;
    }
    return true;
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  std::unordered_map<const core::Clause*, const CodeSite<core::Disjunction>*> choices_;
};

void checkUnusedVariable(Context& context) {
  checkUnusedAnywhere(context);
  ForgottenParameters forgotten(context);
  for (const auto& [call, place] : context.semanticIndex.calls) forgotten.check(*call, place);
}

}  // namespace

const Rule unusedVariableRule = {
    .name = "unused-variable",
    .severity = Severity::Hint,
    .summary = "A `fresh` variable or a relation's parameter that no goal mentions.",
    .explanation = R"(
It is either left over, or the trace of a goal that is missing. So is a parameter that a recursive
clause never mentions. A variable used once is normal, and is not reported; nor is a name that
starts with `_`.

The fix removes the variable from `fresh`. It is safe unless one of your macros could notice.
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
