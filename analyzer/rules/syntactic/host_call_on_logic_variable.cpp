#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/text.h"
#include "expand/core/walk.h"
#include "meaning/demands.h"
#include "rules/semantic_index.h"
#include "rules/syntactic/advice.h"
#include "rules/syntactic/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// How many procedures a logic variable is followed through.
constexpr int maxHandovers = 4;

/// Bundled procedures whose last argument must be a list.
constexpr std::string_view listWalkers[] = {
    "map",       "for-each",   "filter",    "andmap", "ormap", "foldl", "foldr",
    "fold-left", "fold-right", "partition", "member", "assoc", "last",  "append-map"};

/// Predicates that raise no error, but see the variable itself and not its value.
constexpr std::string_view blindTests[] = {"null?",   "empty?",   "pair?",   "list?",   "symbol?",
                                           "number?", "integer?", "string?", "boolean?"};

template <class Names>
bool isAmong(const Names& names, std::string_view name) {
  return std::find(std::begin(names), std::end(names), name) != std::end(names);
}

class HostCalls {
 public:
  explicit HostCalls(Context& context) : context_(context), semanticIndex_(context.semanticIndex) {}

  void check() {
    for (const auto& [branch, place] : semanticIndex_.conditionals) noteListWalk(*branch, place);
    for (int round = 0; round < maxHandovers; ++round) {
      const std::size_t known = strictParameters_.size();
      for (const auto& [call, place] : semanticIndex_.calls) checkCall(*call, place);
      if (strictParameters_.size() == known) break;
    }
    for (const auto& [branch, place] : semanticIndex_.conditionals)
      checkCondition(*branch->test, place);
  }

 private:
  /// A logic variable is not `null?`, so that test does not keep it from the `car` that follows.
  void noteListWalk(const core::If& branch, const Surroundings& place) {
    const auto* test = branch.test->as<core::Call>();
    if (place.guarded || branch.alternative == nullptr || test == nullptr ||
        test->arguments.size() != 1)
      return;
    const core::Primitive* primitive = semanticIndex_.valueAt(*test->callee, place).primitive;
    const core::Binding* list = bindingOf(*test->arguments.front());
    if (primitive == nullptr || (primitive->name != "null?" && primitive->name != "empty?") ||
        list == nullptr || list->assigned)
      return;
    const Local* local = semanticIndex_.localOf(*list);
    if (local == nullptr || local->binder != place.owner) return;
    if (const core::Call* use = certainUseIn(*branch.alternative, *list, place))
      strictParameters_.emplace(list, use);
  }

  /// A call that computes with `name` and that no `if` or `lambda` within `expr` holds back.
  const core::Call* certainUseIn(const core::Expr& expr, const core::Binding& name,
                                 const Surroundings& place) const {
    if (const auto* branch = expr.as<core::If>()) return certainUseIn(*branch->test, name, place);
    if (expr.kind == core::Kind::Lambda || expr.kind == core::Kind::CaseLambda) return nullptr;
    const core::Call* use = nullptr;
    if (const auto* call = expr.as<core::Call>(); call != nullptr && !call->arguments.empty() &&
                                                  bindingOf(*call->arguments.front()) == &name) {
      use = strictUse(*call, semanticIndex_.valueAt(*call->callee, place), 0);
    }
    core::forEachChild(expr, [&](const core::Expr& child) {
      if (use == nullptr) use = certainUseIn(child, name, place);
    });
    return use;
  }

  void checkCall(const core::Call& call, const Surroundings& place) {
    const KnownValue callee = semanticIndex_.valueAt(*call.callee, place);
    if (callee.is(KnownValue::Sort::LogicVariable)) return reportCalled(call, place);
    if (!callee.accepts(call.arguments.size())) return;
    // `(= x 1)` in place of a goal is another rule's fault.
    if (place.role == Role::Goal &&
        semanticIndex_.values.resultOf(callee).is(KnownValue::Sort::Data))
      return;
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const core::Call* use = strictUse(call, callee, i);
      const core::Binding* binding = use != nullptr ? bindingOf(*call.arguments[i]) : nullptr;
      if (binding == nullptr || binding->assigned) continue;
      if (semanticIndex_.values.of(*call.arguments[i]).is(KnownValue::Sort::LogicVariable)) {
        reportArgument(call, *call.arguments[i], *use, place);
      } else if (const Local* local = semanticIndex_.localOf(*binding)) {
        if (local->binder == place.owner && !place.guarded) strictParameters_.emplace(binding, use);
      }
    }
  }

  /// The call, this one or one inside the callee, that computes with the argument; or null.
  const core::Call* strictUse(const core::Call& call, const KnownValue& callee,
                              std::size_t index) const {
    if (callee.primitive != nullptr) {
      return meaning::needsValue(*callee.primitive, index, call.arguments.size()) ? &call : nullptr;
    }
    if (callee.procedure == nullptr) return nullptr;
    if (callee.isBundled() && index + 1 == call.arguments.size()) {
      const core::Binding* name = bindingOf(*call.callee);
      if (name != nullptr && isAmong(listWalkers, name->name.text())) return &call;
    }
    const core::Lambda* lambda = callee.lambda();
    if (strictParameters_.empty() || lambda == nullptr || index >= lambda->parameters.size()) {
      return nullptr;
    }
    const auto found = strictParameters_.find(lambda->parameters[index]);
    return found != strictParameters_.end() ? found->second : nullptr;
  }

  /// One `project` mends all the uses of a variable in a goal, so they are one fault.
  bool isFirstIn(const Surroundings& place, const core::Expr& variable) {
    return reported_.emplace(place.goal, bindingOf(variable)).second;
  }

  static std::string hostName(const core::Call& call) {
    const core::Binding* binding = bindingOf(*call.callee);
    if (binding == nullptr) return "this procedure";
    const bool isSplice = binding->name == "append" && call.callee->span.text() != "append";
    return isSplice ? "`,@`" : inBackticks(binding->name.text());
  }

  void reportArgument(const core::Call& call, const core::Expr& variable, const core::Call& use,
                      const Surroundings& place) {
    if (!isFirstIn(place, variable)) return;
    const std::string name = inBackticks(bindingOf(variable)->name.text());
    const std::string who = &use == &call
                                ? format("{} is given", hostName(use))
                                : format("{} passes to {}", hostName(call), hostName(use));
    Diagnostic& diagnostic = context_.report(
        variable.span, format("{} the logic variable {}, not its value; use a relation, or "
                              "`project` {} once it is bound",
                              who, name, name));
    if (&use != &call) diagnostic.notes.push_back({use.span, "its value is needed here"});
    offerProject(variable, place, diagnostic);
  }

  void reportCalled(const core::Call& call, const Surroundings& place) {
    if (bindingOf(*call.callee) == nullptr) return;
    Diagnostic& diagnostic =
        context_.report(call.span, format("the logic variable {} is called as a procedure",
                                          inBackticks(bindingOf(*call.callee)->name.text())));
    if (place.role != Role::Goal && !call.generated) {
      diagnostic.message += "; build a list with `list` or a backquote";
      diagnostic.fixes.push_back(buildWithList(call.callee->span));
    }
  }

  void checkCondition(const core::Expr& test, const Surroundings& place) {
    const auto* call = test.as<core::Call>();
    const core::Primitive* primitive =
        call != nullptr ? semanticIndex_.valueAt(*call->callee, place).primitive : nullptr;
    if (primitive == nullptr || call->generated || call->arguments.empty()) return;
    if (primitive->name == "not") return checkCondition(*call->arguments.front(), place);
    const core::Expr* variable = call->arguments.front();
    if (primitive->name == "eq?" || primitive->name == "eqv?" || primitive->name == "equal?") {
      const core::Expr* other = call->arguments.back();
      if (variable->kind == core::Kind::Constant) std::swap(variable, other);
      if (other->kind != core::Kind::Constant) return;
    } else if (!isAmong(blindTests, primitive->name)) {
      return;
    }
    if (bindingOf(*variable) == nullptr ||
        !semanticIndex_.values.of(*variable).is(KnownValue::Sort::LogicVariable) ||
        !isFirstIn(place, *variable)) {
      return;
    }
    const std::string name = inBackticks(variable->span);
    Diagnostic& diagnostic = context_.report(
        variable->span, format("{} sees the logic variable {}, not its value, and is always "
                               "false; use `conde`, or `project` {} once it is bound",
                               hostName(*call), name, name));
    diagnostic.severity = Severity::Warning;
    offerProject(*variable, place, diagnostic);
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  /// Each parameter that its procedure always computes with, and the call that does.
  std::unordered_map<const core::Binding*, const core::Call*> strictParameters_;
  std::set<std::pair<const core::Expr*, const core::Binding*>> reported_;
};

void checkHostCallOnLogicVariable(Context& context) { HostCalls(context).check(); }

}  // namespace

const Rule hostCallOnLogicVariableRule = {
    .name = "host-call-on-logic-variable",
    .severity = Severity::Error,
    .summary = "A Scheme procedure such as `car` or `+` applied to a logic variable.",
    .explanation = R"(
Unifying a variable does not change what its Scheme name holds: `car` still gets the variable, not
the list, and raises an error. The rule follows the variable into `,@` and into the file's own
procedures. A test such as `(if (null? x) ...)` raises no error but is always false, and is a
warning.

A relation works in every direction, and is the better cure. The unsafe fix wraps the goal in
`project`, which works only once the variable is bound.
)",
    .bad = R"(
(run* (q)
  (fresh (items)
    (== items '(a b))
    (== q (car items))))
)",
    .good = R"(
(run* (q)
  (fresh (items rest)
    (== items '(a b))
    (== items (cons q rest))))
)",
    .check = checkHostCallOnLogicVariable,
    .changesMeaning = true,
};

}  // namespace relata::rules
