#include <algorithm>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/text.h"
#include "expand/core/walk.h"
#include "expand/scopes/datum_factory.h"
#include "meaning/demands.h"
#include "meaning/writer.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/syntactic/advice.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// How many procedures a logic variable is followed through.
constexpr int maxHandovers = 4;

/// Bundled procedures whose last argument must be a list, which they check for themselves.
constexpr std::string_view listWalkers =
    "map for-each filter andmap ormap foldl foldr fold-left fold-right partition member assoc last "
    "append-map";

class HostCalls {
 public:
  explicit HostCalls(Context& context) : context_(context), semanticIndex_(context.semanticIndex) {}

  void check() {
    for (int round = 0; round < maxHandovers; ++round) {
      const std::size_t known = strictParameters_.size();
      for (const auto& [call, place] : semanticIndex_.calls) checkCall(*call, place);
      if (strictParameters_.size() == known) break;
    }
    for (const auto& [branch, place] : semanticIndex_.conditionals)
      checkCondition(*branch->test, place);
  }

 private:
  /// Whether code is evaluated while a name in it holds a logic variable.
  enum class Reach : std::uint8_t {
    Never,    ///< or a test of that name may keep it out
    Perhaps,  ///< tests of other things decide
    Always,
  };
  /// A call that raises an error on a logic variable.
  struct StrictUse {
    const core::Call* call = nullptr;
    bool isCertain = true;
  };

  /// Most files never need these.
  const meaning::Definitions& definitions() {
    if (!definitions_) definitions_.emplace(context_.program);
    return *definitions_;
  }

  bool dependsOn(const core::Expr& test, const core::Binding& name,
                 const Surroundings& place) const {
    bool found = false;
    core::walk(test, [&](const core::Expr& part) {
      const core::Binding* other = bindingOf(part);
      if (other == nullptr || semanticIndex_.localOf(*other) == nullptr) return;
      const core::Expr* value = semanticIndex_.definitionOf(*other, place);
      found |= other == &name || (value != nullptr && semanticIndex_.isUsedIn(name, value->span));
    });
    return found;
  }

  Reach reachOf(const core::Binding& name, const Surroundings& place) {
    constexpr int mostTests = 50;
    const Local* local = semanticIndex_.localOf(name);
    if (local == nullptr) return Reach::Never;
    Reach reach = Reach::Always;
    int tests = 0;
    for (std::uint32_t at = place.arm; at > local->arm; at = semanticIndex_.arms[at].outer) {
      if (++tests > mostTests) return Reach::Never;
      const Arm& arm = semanticIndex_.arms[at];
      const std::optional<bool> truth =
          meaning::evaluateWithUnbound(name, *arm.test, definitions()).truth;
      if (truth ? *truth != arm.outcome : dependsOn(*arm.test, name, place)) return Reach::Never;
      if (!truth) reach = Reach::Perhaps;
    }
    return reach;
  }

  void checkCall(const core::Call& call, const Surroundings& place) {
    const KnownValue callee = semanticIndex_.valueAt(*call.callee, place);
    if (callee.is(KnownValue::Sort::LogicVariable)) return reportCalled(call, place);
    if (callee.builtinGoal() != nullptr || !callee.accepts(call.arguments.size())) return;
    // `(= x 1)` in place of a goal is another rule's fault.
    if (place.role == Role::Goal &&
        semanticIndex_.values.resultOf(callee).is(KnownValue::Sort::Data))
      return;
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const core::Binding* name = bindingOf(*call.arguments[i]);
      if (name == nullptr || name->assigned) continue;
      const bool isVariable =
          semanticIndex_.values.of(*call.arguments[i]).is(KnownValue::Sort::LogicVariable);
      if (!isVariable && !isNewParameter(*name, place)) continue;
      StrictUse use = strictUse(call, callee, i);
      const Reach reach = use.call != nullptr ? reachOf(*name, place) : Reach::Never;
      if (reach == Reach::Never) continue;
      if (isVariable) {
        use.isCertain &= reach == Reach::Always;
        reportArgument(call, *call.arguments[i], use, place);
      } else if (reach == Reach::Always) {
        // The other arguments may make an earlier goal of the clause fail.
        use.isCertain &= place.clause == nullptr;
        strictParameters_.emplace(name, use);
      }
    }
  }

  /// A parameter of the procedure around `place`, not yet known to be computed with.
  bool isNewParameter(const core::Binding& name, const Surroundings& place) const {
    const Local* local = semanticIndex_.localOf(name);
    return local != nullptr && local->binder == place.owner && !strictParameters_.contains(&name);
  }

  /// The call, this one or one inside the callee, that computes with an argument which is a name.
  StrictUse strictUse(const core::Call& call, const KnownValue& callee, std::size_t index) {
    if (callee.primitive != nullptr) {
      return {meaning::needsValue(*callee.primitive, index, call.arguments.size()) ? &call
                                                                                   : nullptr};
    }
    const core::Lambda* lambda = callee.lambda();
    if (lambda == nullptr) return {};
    if (lambda->span.file == context_.program.entry->file.get()) {
      if (strictParameters_.empty() || index >= lambda->parameters.size()) return {};
      const auto found = strictParameters_.find(lambda->parameters[index]);
      return found != strictParameters_.end() ? found->second : StrictUse{};
    }
    if (semanticIndex_.values.resultOf(callee).is(KnownValue::Sort::Goal)) return {};
    if (callee.isBundled() && index + 1 == call.arguments.size() &&
        expand::isAmong(lambda->name.text(), listWalkers)) {
      return {&call};
    }
    const core::Call* failure =
        meaning::evaluateWithUnbound(*bindingOf(*call.arguments[index]), call, definitions())
            .failure;
    // One among the arguments is reported in its own turn.
    if (failure == nullptr || call.span.contains(failure->span)) return {};
    return {failure->span.isBundled() ? &call : failure};
  }

  /// One `project` mends all the uses of a variable in a goal, so they are one fault.
  bool isFirstIn(const Surroundings& place, const core::Expr& variable) {
    return reported_.emplace(place.goal, bindingOf(variable)).second;
  }

  static std::string hostName(const core::Call& call) {
    const core::Binding* binding = bindingOf(*call.callee);
    if (binding == nullptr) return "this procedure";
    return meaning::isSplice(call) ? "`,@`" : inBackticks(binding->name.text());
  }

  void reportArgument(const core::Call& call, const core::Expr& variable, StrictUse strict,
                      const Surroundings& place) {
    if (!isFirstIn(place, variable)) return;
    const core::Call& use = *strict.call;
    const std::string name = inBackticks(bindingOf(variable)->name.text());
    const std::string who = &use == &call
                                ? format("{} is given", hostName(use))
                                : format("{} passes to {}", hostName(call), hostName(use));
    Diagnostic& diagnostic = context_.report(
        variable.span, format("{} the logic variable {}, not its value; use a relation, or "
                              "`project` {} once it is bound",
                              who, name, name));
    if (!strict.isCertain) diagnostic.severity = Severity::Warning;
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
    } else if (!meaning::isTypeTest(*primitive)) {
      return;
    }
    if (bindingOf(*variable) == nullptr ||
        !semanticIndex_.values.of(*variable).is(KnownValue::Sort::LogicVariable) ||
        !semanticIndex_.isUsedBefore(*bindingOf(*variable), variable->span) ||
        reachOf(*bindingOf(*variable), place) == Reach::Never || !isFirstIn(place, *variable)) {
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
  std::unordered_map<const core::Binding*, StrictUse> strictParameters_;
  std::optional<meaning::Definitions> definitions_;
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
procedures. A use that a test of the variable guards, as in `(if (pair? x) (car x) x)`, is left
alone, and one that some other test or an earlier goal may keep from running is a warning. So is a
test such as `(if (null? x) ...)` after a goal about `x`: it raises no error, but is always false.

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
