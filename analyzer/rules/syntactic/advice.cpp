#include "rules/syntactic/advice.h"

#include <algorithm>

#include "base/text.h"
#include "rules/written.h"

namespace relata::rules {

std::string disequalityAdvice(Dialect dialect) {
  const bool hasIt = (findBuiltinGoal("=/=")->dialects & setOf(dialect)) != 0;
  return format("`=/=` says that two terms differ{}",
                hasIt ? "" : ", though the book's own miniKanren lacks it");
}

void adviseAgainstNegation(const Program& program, const Span& negation, Diagnostic& diagnostic) {
  diagnostic.message +=
      "miniKanren cannot negate a goal, but " + disequalityAdvice(program.dialect);
  const Datum* form = writtenAt(*program.entry, negation).datum;
  if (form == nullptr || form->items.size() != 2) return;
  const Datum& goal = *form->items[1];
  if (!goal.startsWith("==") || goal.items.size() != 3) return;
  const Span opening{negation.file, negation.begin, goal.span.begin};
  const Span closing{negation.file, goal.span.end, negation.end};
  const auto hasComment = [](const Span& span) {
    return span.text().find_first_of(";#") != std::string_view::npos;
  };
  if (hasComment(opening) || hasComment(closing)) return;
  diagnostic.fixes.push_back(
      {"Change to `=/=`", {{opening, ""}, {goal.items[0]->span, "=/="}, {closing, ""}}});
}

std::string adviceOnListOfGoals(const SemanticIndex& semanticIndex, const core::Expr& expr,
                                const Surroundings& place) {
  const auto* call = expr.as<core::Call>();
  if (call == nullptr || call->generated || call->arguments.empty()) return {};
  const KnownValue callee = semanticIndex.valueAt(*call->callee, place);
  const core::Expr& first = *call->arguments.front();
  if (callee.isBundled() && callee.lambda() != nullptr &&
      (callee.lambda()->name == "map" || callee.lambda()->name == "for-each") &&
      semanticIndex.values.resultOf(semanticIndex.valueAt(first, place))
          .is(KnownValue::Sort::Goal)) {
    return format(
        "to say something of each item of a list, write a recursive relation that calls {} on the "
        "first item and itself on the rest",
        bindingOf(first) != nullptr ? inBackticks(first.span) : "the goal");
  }
  const auto isGoal = [&](const core::Expr* item) {
    return semanticIndex.valueAt(*item, place).is(KnownValue::Sort::Goal);
  };
  if (!buildsPairs(*call) || !std::ranges::all_of(call->arguments, isGoal)) return {};
  return "join a list of goals with `(fresh () ...)`, or with a recursive relation";
}

void offerProject(const core::Expr& variable, const Surroundings& place, Diagnostic& diagnostic) {
  if (place.goal == nullptr || place.goal->generated || variable.generated ||
      place.goal->span.contains(bindingOf(variable)->span)) {
    return;
  }
  diagnostic.fixes.push_back(
      {format("Project {}", inBackticks(variable.span)),
       wrapIn(format("project ({})", variable.span.text()), place.goal->span)});
}

}  // namespace relata::rules
