#include <unordered_set>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/syntactic/advice.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

class GoalConditions {
 public:
  explicit GoalConditions(Context& context)
      : context_(context), semanticIndex_(context.semanticIndex) {}

  void check() {
    for (const auto& [branch, place] : semanticIndex_.conditionals) {
      checkTest(*branch->test, place, givesValue(*branch, place));
    }
    for (const auto& [call, place] : semanticIndex_.calls) {
      const core::Binding* callee = bindingOf(*call->callee);
      if (callee != nullptr && callee->primitive != nullptr && callee->primitive->name == "not" &&
          call->arguments.size() == 1 && place.role != Role::Goal) {
        checkTest(*call->arguments.front(), place, false);
      }
    }
  }

 private:
  /// Whether an arm that the user wrote is no goal, so that no goal form can replace the choice.
  bool givesValue(const core::If& branch, const Surroundings& place) const {
    const auto isValue = [&](const core::Expr* arm) {
      return arm != nullptr && !arm->generated &&
             semanticIndex_.valueAt(*arm, place).is(KnownValue::Sort::Data);
    };
    return isValue(branch.consequent) || isValue(branch.alternative);
  }

  /// `or` and `cond` keep a test's value in a name of their own.
  const core::Expr& asWritten(const core::Expr& test) const {
    const core::Binding* binding = bindingOf(test);
    const Local* local =
        binding != nullptr && binding->generated ? semanticIndex_.localOf(*binding) : nullptr;
    const auto* let = local != nullptr ? local->binder->as<core::Let>() : nullptr;
    return let != nullptr && let->values.size() == 1 ? *let->values.front() : test;
  }

  /// The form whose test is at `span`: the list around it, or for `cond` the one around that.
  const Datum* formTesting(const Span& span) const {
    std::vector<const Datum*> path = dataAround(*context_.program.entry, span);
    if (path.size() < 2) return nullptr;
    const Datum* parent = path[path.size() - 2];
    const bool isClause = path.size() > 2 && parent->items.front() == path.back();
    return isClause ? path[path.size() - 3] : parent;
  }

  void checkTest(const core::Expr& test, const Surroundings& place, bool choosesValue) {
    if (!semanticIndex_.valueAt(test, place).is(KnownValue::Sort::Goal)) return;
    const Span& span = asWritten(test).span;
    // Some programs define `else` as `succeed`, to use it in `conde` as well as in `cond`.
    if (span.text() == "else") return;
    const Datum* form = formTesting(span);
    if (form != nullptr && !reportedForms_.insert(form).second) return;
    Diagnostic& diagnostic = context_.report(
        span,
        format("{} is a goal, which Scheme takes as true without running it; ", inBackticks(span)));
    const std::string_view head = form != nullptr ? headOf(*form) : "";
    if (choosesValue) {
      diagnostic.message +=
          place.goal != nullptr
              ? "choose with `conde`, and unify a variable with the value in each clause"
              : "to see whether it holds, test whether `(run 1 (q) ...)` of it has an answer";
    } else if (head == "and") {
      diagnostic.message += "join goals with `(fresh () ...)`";
      diagnostic.fixes.push_back({"Change `and` to `fresh`", {{form->items[0]->span, "fresh ()"}}});
    } else if (head == "not") {
      adviseAgainstNegation(context_.program, form->span, diagnostic);
    } else {
      diagnostic.message += "choose between goals with `conde`";
      if (head == "or") diagnostic.fixes.push_back(orToConde(*form));
      if (head == "cond") diagnostic.fixes.push_back(condToConde(*form));
    }
  }

  static Fix orToConde(const Datum& form) {
    Fix fix{"Change `or` to `conde`", {{form.items[0]->span, "conde"}}};
    for (const Datum* goal : form.items.subspan(1)) {
      fix.edits.push_back(insertBefore(goal->span, "("));
      fix.edits.push_back(insertAfter(goal->span, ")"));
    }
    return fix;
  }

  static Fix condToConde(const Datum& form) {
    Fix fix{"Change `cond` to `conde`", {{form.items[0]->span, "conde"}}};
    const Datum& last = *form.items.back();
    if (last.startsWith("else")) fix.edits.push_back({last.items[0]->span, "succeed"});
    return fix;
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  std::unordered_set<const Datum*> reportedForms_;
};

void checkGoalAsCondition(Context& context) { GoalConditions(context).check(); }

}  // namespace

const Rule goalAsConditionRule = {
    .name = "goal-as-condition",
    .severity = Severity::Warning,
    .summary = "A goal as the test of `if`, `cond`, `and`, `or`, `when` or `not`.",
    .explanation = R"(
A goal is a procedure, and every procedure counts as true, even `fail`. So the test always passes,
and the goal never runs.

The unsafe fixes change `cond` and `or` to `conde`, and `and` to `(fresh () ...)`. They are
not offered where the choice is between Scheme values.
)",
    .bad = R"(
(defrel (drinko drink)
  (cond
    ((== drink 'tea))
    ((== drink 'coffee))))
)",
    .good = R"(
(defrel (drinko drink)
  (conde
    ((== drink 'tea))
    ((== drink 'coffee))))
)",
    .check = checkGoalAsCondition,
    .changesMeaning = true,
};

}  // namespace relata::rules
