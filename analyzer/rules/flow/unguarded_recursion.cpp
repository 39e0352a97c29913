#include <algorithm>

#include "base/text.h"
#include "rules/flow/goals.h"
#include "rules/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

using Suspension = DialectTraits::Suspension;

std::string_view cureFor(Dialect dialect) {
  switch (traitsOf(dialect).suspension) {
    case Suspension::Forms:
      return "wrap the call in `(fresh () ...)`";
    case Suspension::Relations:
      return "define it with `defrel`, the only form that suspends in the second edition";
    case Suspension::None:
      return "the first edition never suspends, so put a clause or a goal that stops it first";
  }
  return {};
}

/// Turns `(define (name x ...) goal)` or `(define name (lambda (x ...) goal))` into a `defrel`.
std::vector<TextEdit> editsToDefrel(const Datum& definition) {
  if (!definition.startsWith("define") || definition.items.size() != 3) return {};
  const Datum& header = *definition.items[1];
  const TextEdit keyword{definition.items[0]->span, "defrel"};
  if (header.isProperList()) return {keyword};
  const Datum& lambda = *definition.items[2];
  if (!header.isSymbol() || !lambda.startsWith("lambda") || lambda.items.size() != 3 ||
      !lambda.items[1]->isProperList()) {
    return {};
  }
  const Span& parameters = lambda.items[1]->span;
  const Span opening{header.span.file, header.span.begin, parameters.begin + 1};
  if (opening.text().find_first_of(";#") != std::string_view::npos) return {};
  return {keyword,
          {opening, format("{}{}{}", parameters.text().front(), header.span.text(),
                           lambda.items[1]->items.empty() ? "" : " ")},
          {{header.span.file, lambda.span.end - 1, lambda.span.end}, ""}};
}

void offerSuspension(const Context& context, const GoalAt& call, Diagnostic& diagnostic) {
  const Suspension suspension = traitsOf(context.program.dialect).suspension;
  if (suspension == Suspension::Forms && !call->expr->generated) {
    diagnostic.fixes.push_back(
        {"Wrap the call in `(fresh () ...)`", wrapIn("fresh ()", call->span)});
  }
  const Datum* definition = writtenAt(*context.program.entry, call.relation->span).datum;
  if (suspension != Suspension::Relations || definition == nullptr) return;
  if (std::vector<TextEdit> edits = editsToDefrel(*definition); !edits.empty()) {
    diagnostic.fixes.push_back({"Define it with `defrel`", std::move(edits)});
  }
}

void reportUnconditionalCycles(Context& context) {
  for (analysis::CallCycle cycle : analysis::findingsOf(context.analysis).unguarded) {
    const auto here = std::find_if(cycle.begin(), cycle.end(), [&](const analysis::CallSite& site) {
      return isInEntry(context, goalAt(context, site.caller, site.goal)->span);
    });
    if (here == cycle.end()) continue;
    std::rotate(cycle.begin(), here, cycle.end());
    const GoalAt call = goalAt(context, cycle.front().caller, cycle.front().goal);
    Diagnostic& diagnostic = context.report(
        call->span, format("{} recurs here at once, with no suspension, so any use of it hangs; {}",
                           titleOf(*call.relation), cureFor(context.program.dialect)));
    noteCycle(context, cycle, diagnostic);
    offerSuspension(context, call, diagnostic);
  }
}

void reportSpinningQueries(Context& context) {
  if (!traitsOf(context.program.dialect).startsAllClauses()) return;
  for (const analysis::Findings::Tried& tried : analysis::findingsOf(context.analysis).modeChecks) {
    if (!tried.modeCheck->loop || !tried.modeCheck->loop->spins) continue;
    const std::vector<GoalAt> goals = goalsOn(context, tried.relation, tried.modeCheck->loop->path);
    const bool isHere = isInEntry(context, goals.back()->span);
    Diagnostic& diagnostic = context.report(
        (isHere ? goals.back() : goals.front())->span,
        format("{} recurs for ever with no suspension, so {} gives no answer at all; {}",
               titleOf(*goals.back().relation), goals.front().text(),
               cureFor(context.program.dialect)));
    if (goals.size() > 1) {
      diagnostic.notes.push_back(isHere ? Note{goals.front()->span, "this call starts it"}
                                        : Note{goals.back()->span, "it recurs here"});
    }
    if (isHere) offerSuspension(context, goals.back(), diagnostic);
  }
}

void checkUnguardedRecursion(Context& context) {
  const std::size_t first = context.found.size();
  reportUnconditionalCycles(context);
  reportSpinningQueries(context);
  if (!context.program.implementation.hasOwnSearch) return;
  for (Diagnostic& diagnostic : std::span(context.found).subspan(first)) {
    diagnostic.severity = Severity::Warning;
  }
}

}  // namespace

const Rule unguardedRecursionRule = {
    .name = "unguarded-recursion",
    .severity = Severity::Error,
    .summary = "Recursion that crosses no suspension point of this dialect.",
    .explanation = R"(
Scheme evaluates a call at once, so recursion must pass through a form that puts it off. Without one,
the program hangs before it gives any answer, even under `run 1`. In `faster`, `fresh` and `conde`
suspend, and so does a `defrel` of several goals. In `trs2` only `defrel` does, and `fresh`
builds its body at once, so no argument can stop the recursion. In `trs1` nothing
does, and the rule reports a relation whose very first goal is its own recursion.

A miniKanren that Relata does not know may suspend elsewhere, so there this is a warning.

Recursion that a Scheme `if` controls is left alone. The unsafe fix adds `(fresh () ...)` in
`faster`, and changes `define` to `defrel` in `trs2`.
)",
    .bad = R"(
;; relata: dialect=trs2
(define (repeato goal)
  (conde (goal) ((repeato goal))))
)",
    .good = R"(
;; relata: dialect=trs2
(defrel (repeato goal)
  (conde (goal) ((repeato goal))))
)",
    .check = checkUnguardedRecursion,
};

}  // namespace relata::rules
