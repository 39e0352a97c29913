#include <algorithm>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/syntactic/advice.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// Joins the rest of a body, unless some of it is no goal or its parts are not written in a row.
void offerConjunction(const Context& context, core::Exprs rest, const Surroundings& place,
                      Diagnostic& diagnostic) {
  const Document& document = *context.program.entry;
  const Datum* body = writtenAt(document, rest.front()->span).parent;
  for (const core::Expr* item : rest) {
    const KnownValue value = context.semanticIndex.valueAt(*item, place);
    if (!value.is(KnownValue::Sort::Goal) && !value.is(KnownValue::Sort::Unknown)) return;
    if (body == nullptr || writtenAt(document, item->span).parent != body) return;
  }
  const Span goals{body->span.file, rest.front()->span.begin, rest.back()->span.end};
  if (goals.begin >= rest.back()->span.begin) return;
  diagnostic.fixes.push_back({"Join the goals with `fresh`", wrapIn("fresh ()", goals)});
}

void checkBody(Context& context, const core::Sequence& body, const Surroundings& place) {
  // At the top level, a goal alone is how a transcript shows what goals are.
  if (place.owner == nullptr && place.goal == nullptr) return;
  for (std::size_t i = 0; i + 1 < body.items.size(); ++i) {
    const core::Expr& item = *body.items[i];
    if (!context.semanticIndex.valueAt(item, place).is(KnownValue::Sort::Goal)) continue;
    Diagnostic& diagnostic = context.report(
        item.span, format("the goal {} is never run, since a body returns only its last "
                          "expression; join the goals with `(fresh () ...)`",
                          inBackticks(item.span)));
    if (body.items.back()->span != item.span) {
      diagnostic.notes.push_back({body.items.back()->span, "only this is returned"});
    }
    return offerConjunction(context, body.items.subspan(i), place, diagnostic);
  }
}

/// Finds a relation used like a function, as in `(== q (firsto items x))`.
void checkTerms(Context& context, const core::Call& call, const Surroundings& place) {
  const KnownValue callee = context.semanticIndex.valueAt(*call.callee, place);
  const BuiltinGoal* goal = callee.builtinGoal();
  if (goal == nullptr || goal->goalCount > 0 || !goal->onlyPacks()) return;
  if (!callee.accepts(call.arguments.size())) return;
  for (const core::Expr* term : call.arguments) {
    if (bindingOf(*term) != nullptr) continue;
    if (const auto* inner = term->as<core::Call>()) {
      if (!context.semanticIndex.valueAt(*inner->callee, place).accepts(inner->arguments.size()))
        continue;
    }
    if (const std::string advice = adviceOnListOfGoals(context.semanticIndex, *term, place);
        !advice.empty()) {
      context.report(term->span, format("{} is used as a term, so its goals are never run; {}",
                                        inBackticks(term->span), advice));
    } else if (context.semanticIndex.valueAt(*term, place).is(KnownValue::Sort::Goal)) {
      context.report(term->span, format("the goal {} is used as a term, and is never run; a goal "
                                        "has no value, so make it a goal of its own",
                                        inBackticks(term->span)));
    }
  }
}

void checkDiscardedGoal(Context& context) {
  for (const auto& [body, place] : context.semanticIndex.sequences)
    checkBody(context, *body, place);
  for (const auto& [call, place] : context.semanticIndex.calls) checkTerms(context, *call, place);
}

}  // namespace

const Rule discardedGoalRule = {
    .name = "discarded-goal",
    .severity = Severity::Warning,
    .summary = "A goal that is built and never run.",
    .explanation = R"(
`fresh`, `run` and `defrel` join their goals. `lambda`, `define`, `let`, `begin` and `cond` do not:
they return their last expression, and the goals before it are lost in silence. A goal passed to
`==` as a term is lost too.

The unsafe fix joins the goals with `(fresh () ...)`.
)",
    .bad = R"(
(define (endso left right)
  (== left 'west)
  (== right 'east))
)",
    .good = R"(
(define (endso left right)
  (fresh ()
    (== left 'west)
    (== right 'east)))
)",
    .check = checkDiscardedGoal,
    .changesMeaning = true,
};

}  // namespace relata::rules
