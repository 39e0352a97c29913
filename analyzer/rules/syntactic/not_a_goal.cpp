#include <algorithm>
#include <unordered_set>

#include "base/text.h"
#include "expand/builtins/prelude.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/syntactic/advice.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

class NonGoals {
 public:
  explicit NonGoals(Context& context) : context_(context), semanticIndex_(context.semanticIndex) {}

  void check() {
    for (const auto& [expr, place] : semanticIndex_.goals) {
      checkGoal(*expr, place);
      const core::Binding* binding = bindingOf(*expr);
      if (binding != nullptr && binding->kind == core::BindingKind::Parameter &&
          !binding->assigned && !place.guarded) {
        goalParameters_.insert(binding);
      }
    }
    for (const auto& [call, place] : semanticIndex_.calls) checkCall(*call, place);
  }

 private:
  void checkCall(const core::Call& call, const Surroundings& place) {
    const KnownValue callee = semanticIndex_.valueAt(*call.callee, place);
    if (callee.is(KnownValue::Sort::Goal)) return checkCallOfGoal(call, place);
    const core::Lambda* lambda = callee.lambda();
    if (goalParameters_.empty() || lambda == nullptr ||
        lambda->parameters.size() != call.arguments.size()) {
      return;
    }
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      if (goalParameters_.contains(lambda->parameters[i])) checkGoal(*call.arguments[i], place);
    }
  }

  /// A bundled goal such as `alwayso` is only a stand-in for what the user's own library defines.
  bool isRelationInSecondEdition(const core::Expr& goal) const {
    const core::Binding* name = bindingOf(goal);
    if (name == nullptr || !name->span.isBundled()) return false;
    const expand::PreludeEntry* entry =
        expand::findInPrelude(name->name.text(), Dialect::Trs2, context_.program.host);
    return entry != nullptr && entry->dialect == Dialect::Trs2;
  }

  /// Whether `name` is defined as `(fresh () goal)`.
  bool isWholeBodyOf(const core::Binding& name, const core::Expr& goal,
                     const Surroundings& place) const {
    const auto definitions = definitionsAt(name, place);
    const core::Expr* value =
        definitions.empty() ? semanticIndex_.definitionOf(name, place) : definitions.front()->value;
    const auto* fresh = value != nullptr ? value->as<core::Fresh>() : nullptr;
    return fresh != nullptr && fresh->goals.size() == 1 && fresh->goals.front() == &goal;
  }

  /// A goal is itself a procedure, of the search's state, and some code calls it so.
  void checkCallOfGoal(const core::Call& call, const Surroundings& place) {
    const auto isGoal = [&](const core::Expr* argument) {
      return semanticIndex_.valueAt(*argument, place).is(KnownValue::Sort::Goal);
    };
    const bool allGoals = std::all_of(call.arguments.begin(), call.arguments.end(), isGoal);
    if (call.generated || (place.role != Role::Goal && !allGoals)) return;
    const Span& goal = call.callee->span;
    if (isRelationInSecondEdition(*call.callee)) {
      context_
          .report(call.span, format("{} is a relation only in the second edition; if that is this "
                                    "file's miniKanren, load it or write `;; relata: dialect=trs2`",
                                    inBackticks(goal)))
          .severity = Severity::Hint;
    } else if (call.arguments.empty()) {
      const Span open{goal.file, call.span.begin, call.span.begin + 1};
      const Span close{goal.file, call.span.end - 1, call.span.end};
      Diagnostic& diagnostic = context_.report(
          call.span, format("{} is a goal already, and these parentheses call it; remove them",
                            inBackticks(goal)));
      diagnostic.fixes.push_back({"Remove the parentheses", {{open, ""}, {close, ""}}});
      // A goal that is nothing but a call of itself is there to show that a search never starts it.
      const core::Binding* name = bindingOf(*call.callee);
      if (name != nullptr && isWholeBodyOf(*name, call, place)) {
        diagnostic.severity = Severity::Hint;
      }
    } else if (place.role == Role::Goal && bindingOf(*call.callee) != nullptr && !allGoals) {
      context_.report(call.span, format("{} is a goal, not a relation, and takes no arguments",
                                        inBackticks(goal)));
    } else {
      context_
          .report(call.span, format("these parentheses call the goal {}; join goals with "
                                    "`(fresh () ...)`",
                                    inBackticks(goal)))
          .fixes.push_back({"Join the goals with `fresh`", {insertBefore(goal, "fresh () ")}});
    }
  }

  void checkGoal(const core::Expr& expr, const Surroundings& place) {
    // The expander writes constants for `and`, `when` and a `cond` without `else`.
    if (expr.generated && expr.kind == core::Kind::Constant) return;
    const KnownValue value = semanticIndex_.valueAt(expr, place);
    if (const std::string advice = adviceOnListOfGoals(semanticIndex_, expr, place);
        !advice.empty()) {
      context_.report(expr.span, format("{} is not a goal; {}", inBackticks(expr.span), advice));
    } else if (value.is(KnownValue::Sort::Data)) {
      // Where goals are structures, any procedure may build one.
      if (!context_.program.implementation.hasOwnGoals) reportData(expr, place);
    } else if (value.is(KnownValue::Sort::LogicVariable)) {
      context_.report(expr.span, format("{} is a logic variable, not a goal; say what it must be, "
                                        "as with `==`",
                                        inBackticks(expr.span)));
    } else if (value.is(KnownValue::Sort::Procedure) &&
               semanticIndex_.values.resultOf(value).is(KnownValue::Sort::Goal)) {
      context_.report(expr.span, format("{} is a relation, not a goal; call it with its arguments",
                                        inBackticks(expr.span)));
    }
  }

  void reportData(const core::Expr& expr, const Surroundings& place) {
    const auto* constant = expr.as<core::Constant>();
    if (constant != nullptr && constant->datum == nullptr) return;
    Diagnostic& diagnostic =
        context_.report(expr.span, format("{} is not a goal; ", inBackticks(expr.span)));
    if (constant != nullptr && constant->datum->kind == DatumKind::Boolean) {
      const std::string goal = constant->datum->integer != 0 ? "succeed" : "fail";
      diagnostic.message += format("write `{}`", goal);
      diagnostic.fixes.push_back({format("Change to `{}`", goal), {{expr.span, goal}}});
    } else if (const auto* call = expr.as<core::Call>()) {
      adviseOnCall(*call, place, diagnostic);
    } else if (expr.kind == core::Kind::Run) {
      diagnostic.message += "a query gives a list of answers, so use `fresh` here";
    } else {
      diagnostic.message += "to make it an answer, unify it with a variable by `==`";
    }
  }

  void adviseOnCall(const core::Call& call, const Surroundings& place,
                    Diagnostic& diagnostic) const {
    const core::Primitive* primitive = semanticIndex_.valueAt(*call.callee, place).primitive;
    const std::string_view name = primitive != nullptr ? primitive->name : "";
    const bool comparesTwo = name == "=" || name == "eq?" || name == "eqv?" || name == "equal?";
    if (name == "not" && call.arguments.size() == 1 &&
        semanticIndex_.valueAt(*call.arguments[0], place).is(KnownValue::Sort::Goal)) {
      adviseAgainstNegation(context_.program, call.span, diagnostic);
    } else if (comparesTwo && call.arguments.size() == 2 && !call.callee->generated) {
      diagnostic.message += "the goal that makes two terms equal is `==`";
      diagnostic.fixes.push_back({"Change to `==`", {{call.callee->span, "=="}}});
    } else if (name.ends_with('?') || name.starts_with('<') || name.starts_with('>')) {
      diagnostic.message += "use a relation, or choose between `succeed` and `fail` with `if`";
      diagnostic.fixes.push_back(
          {"Choose a goal with `if`",
           {insertBefore(call.span, "(if "), insertAfter(call.span, " succeed fail)")}});
    } else if (primitive != nullptr && primitive->hasEffect) {
      diagnostic.message += "for its effect, write `(begin ... succeed)` around it";
      diagnostic.fixes.push_back(
          {"Follow it with `succeed`",
           {insertBefore(call.span, "(begin "), insertAfter(call.span, " succeed)")}});
    } else {
      diagnostic.message += "it returns a Scheme value, so unify that with `==`";
    }
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  /// The parameters that are run as goals whatever the other arguments are.
  std::unordered_set<const core::Binding*> goalParameters_;
};

void checkNotAGoal(Context& context) { NonGoals(context).check(); }

}  // namespace

const Rule notAGoalRule = {
    .name = "not-a-goal",
    .severity = Severity::Error,
    .summary = "A value where a goal is needed.",
    .explanation = R"(
Everything in the body of `run`, `fresh`, `defrel` or a `conde` clause must be a goal. Scheme's
complaint, that something is not a procedure, comes from deep inside miniKanren. The rule finds
data, logic variables, calls of ordinary functions, relations that are named but not called, lists
of goals, and goals in one pair of parentheses too many.

The fixes, all unsafe, change `#t` to `succeed` and `=` to `==`, and mend the parentheses.
)",
    .bad = R"(
(run* (q) (conde ((== q 'tea) #t) ((== q 'cup))))
)",
    .good = R"(
(run* (q) (conde ((== q 'tea) succeed) ((== q 'cup))))
)",
    .check = checkNotAGoal,
};

}  // namespace relata::rules
