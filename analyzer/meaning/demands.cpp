#include "meaning/demands.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "expand/core/walk.h"
#include "meaning/terms.h"
#include "meaning/timing.h"

namespace relata::meaning {
namespace {

/// Evaluates code abstractly, knowing only that one name holds an unbound variable.
class UnboundEvaluation {
 public:
  enum class Known : std::uint8_t { Nothing, Unbound, True, False };
  /// Whether the value is a goal that is then certain to start.
  enum class Then : bool { Rests, Runs };

  UnboundEvaluation(const core::Binding& name, const Definitions& definitions)
      : definitions_(definitions) {
    bind(name, Known::Unbound);
  }

  Known evaluate(const core::Expr& expr, Then then = Then::Rests) {
    if (failure != nullptr || --fuel_ < 0) return Known::Nothing;
    if (const auto* name = expr.as<core::Reference>()) return valueOf(*name->binding);
    if (const auto* constant = expr.as<core::Constant>()) return ofConstant(constant->datum);
    if (const auto* branch = expr.as<core::If>()) return ofIf(*branch, then);
    if (const auto* call = expr.as<core::Call>()) return ofCall(*call, then);
    if (const auto* let = expr.as<core::Let>()) {
      return within(let->bindings, evaluateAll(let->values), *let->body, then);
    }
    if (const auto* sequence = expr.as<core::Sequence>()) {
      evaluateAll(sequence->items.first(sequence->items.size() - 1));
      return evaluate(*sequence->items.back(), then);
    }
    if (expr.kind == core::Kind::List) {
      core::forEachChild(expr, [&](const core::Expr& part) { evaluate(part); });
    } else if (then == Then::Runs || !timingOf(expr, definitions_.program().dialect).delays) {
      enterGoalForm(expr, then);
    }
    return Known::Nothing;
  }

  const core::Call* failure = nullptr;

 private:
  static Known ofConstant(const Datum* datum) {
    if (datum == nullptr) return Known::True;
    return datum->kind == DatumKind::Boolean && datum->integer == 0 ? Known::False : Known::True;
  }

  void bind(const core::Binding& name, Known value) {
    values_.emplace_back(&name, name.assigned ? Known::Nothing : value);
  }

  Known valueOf(const core::Binding& name) const {
    const auto found = std::find_if(values_.rbegin(), values_.rend(),
                                    [&](const auto& each) { return each.first == &name; });
    return found != values_.rend() ? found->second : Known::Nothing;
  }

  std::vector<Known> evaluateAll(core::Exprs exprs) {
    std::vector<Known> values;
    for (const core::Expr* expr : exprs) values.push_back(evaluate(*expr));
    return values;
  }

  Known within(core::Bindings names, const std::vector<Known>& values, const core::Expr& body,
               Then then) {
    for (std::size_t at = 0; at < names.size(); ++at) bind(*names[at], values[at]);
    const Known result = evaluate(body, then);
    values_.resize(values_.size() - names.size());
    return result;
  }

  Known ofIf(const core::If& branch, Then then) {
    const auto arm = [&](const core::Expr* expr) {
      return expr != nullptr ? evaluate(*expr, then) : Known::Nothing;
    };
    const Known test = evaluate(*branch.test);
    if (failure != nullptr) return Known::Nothing;
    if (test != Known::Nothing) {
      return arm(test == Known::False ? branch.alternative : branch.consequent);
    }
    const Known one = arm(branch.consequent);
    const core::Call* inOne = std::exchange(failure, nullptr);
    const Known other = arm(branch.alternative);
    if (failure != nullptr) failure = inOne;
    return one == other ? one : Known::Nothing;
  }

  Known ofCall(const core::Call& call, Then then) {
    const std::vector<Known> arguments = evaluateAll(call.arguments);
    const Definition callee = definitions_.resolve(*call.callee);
    if (const core::Primitive* primitive = Definitions::primitiveOf(callee)) {
      return ofPrimitive(*primitive, call, arguments);
    }
    const core::Lambda* lambda = Definitions::procedureCalledBy(call, callee);
    if (lambda == nullptr || std::ranges::count(entered_, lambda) > 0) return Known::Nothing;
    const bool isGlobal = callee.binding != nullptr && !isLocal(*callee.binding);
    if (isGlobal && std::ranges::count(arguments, Known::Unbound) == 0) return Known::Nothing;
    entered_.push_back(lambda);
    const Known result = within(lambda->parameters, arguments, *lambda->body, then);
    entered_.pop_back();
    return result;
  }

  Known ofPrimitive(const core::Primitive& primitive, const core::Call& call,
                    const std::vector<Known>& arguments) {
    for (std::size_t at = 0; at < arguments.size() && failure == nullptr; ++at) {
      if (arguments[at] == Known::Unbound && needsValue(primitive, at, arguments.size())) {
        failure = &call;
      }
    }
    if (arguments.size() != 1 || arguments[0] == Known::Nothing) return Known::Nothing;
    if (primitive.name == "not") return arguments[0] == Known::False ? Known::True : Known::False;
    if (arguments[0] != Known::Unbound) return Known::Nothing;
    if (isVariableTest(primitive)) return Known::True;
    return isTypeTest(primitive) ? Known::False : Known::Nothing;
  }

  void enterGoalForm(const core::Expr& form, Then then) {
    if (const auto* fresh = form.as<core::Fresh>()) enterConjunction(fresh->goals, then);
    if (const auto* all = form.as<core::Conjunction>()) enterConjunction(all->goals, then);
    if (const auto* project = form.as<core::Project>()) enterConjunction(project->goals, then);
    if (const auto* choice = form.as<core::Disjunction>()) {
      for (const core::Clause& clause : choice->clauses) {
        enterConjunction(
            choice->commits() ? clause.goals.first(clause.goals.empty() ? 0 : 1) : clause.goals,
            then);
        if (choice->commits()) break;
      }
    }
  }

  /// Only the first goal is certain to run, though the dialect may build them all.
  void enterConjunction(core::Exprs goals, Then then) {
    if (goals.empty()) return;
    evaluate(*goals.front(), then);
    const DialectTraits& dialect = traitsOf(definitions_.program().dialect);
    if (dialect.building != DialectTraits::Building::WhenReached) evaluateAll(goals.subspan(1));
  }

  const Definitions& definitions_;
  std::vector<std::pair<const core::Binding*, Known>> values_;
  std::vector<const core::Lambda*> entered_;
  int fuel_ = 600;
};

using NameSet = std::unordered_set<const core::Binding*>;

/// With `isTerm`, the value of `expr` goes straight into a unification or a constraint.
void addComputedNames(const core::Expr& expr, bool isTerm, const Definitions& definitions,
                      NameSet& names) {
  if (const auto* name = expr.as<core::Reference>(); name != nullptr && !isTerm) {
    names.insert(name->binding);
  }
  if (const auto* opaque = expr.as<core::Opaque>()) {
    names.insert(opaque->mentions.begin(), opaque->mentions.end());
  }
  bool holdsTerms = isTerm && expr.kind == core::Kind::List;
  if (const auto* call = expr.as<core::Call>()) {
    const Definition callee = definitions.resolve(*call->callee);
    if (const core::Primitive* primitive = Definitions::primitiveOf(callee)) {
      const BuiltinGoal* goal = primitive->goal;
      holdsTerms = (goal != nullptr && goal->onlyPacks() && goal->goalCount == 0) ||
                   (isTerm && buildsList(*primitive));
    } else {
      holdsTerms = isTerm && constructorCalledBy(*call, callee) != nullptr;
    }
  }
  core::forEachChild(expr, [&](const core::Expr& part) {
    addComputedNames(part, holdsTerms, definitions, names);
  });
}

}  // namespace

bool needsValue(const core::Primitive& primitive, std::size_t index, std::size_t count) {
  if (primitive.intrinsic == core::Intrinsic::Apply) return index + 1 == count;
  if (primitive.intrinsic == core::Intrinsic::Append) return index + 1 < count;
  return ((primitive.strictArguments >> std::min<std::size_t>(index, 7)) & 1U) != 0;
}

bool isTypeTest(const core::Primitive& primitive) {
  constexpr std::string_view tests[] = {"null?",   "empty?",  "pair?",    "cons?",
                                        "list?",   "symbol?", "number?",  "integer?",
                                        "string?", "char?",   "boolean?", "procedure?"};
  return std::ranges::count(tests, primitive.name) > 0;
}

UnboundOutcome evaluateWithUnbound(const core::Binding& name, const core::Expr& expr,
                                   const Definitions& definitions) {
  using Known = UnboundEvaluation::Known;
  UnboundEvaluation evaluation(name, definitions);
  const Known value = evaluation.evaluate(expr);
  if (evaluation.failure != nullptr || value == Known::Nothing) return {evaluation.failure};
  return {nullptr, value != Known::False};
}

std::vector<bool> computedVariablesOf(const core::Project& project,
                                      const Definitions& definitions) {
  NameSet names;
  for (const core::Expr* goal : project.goals) addComputedNames(*goal, false, definitions, names);
  std::vector<bool> computed;
  for (const core::Binding* variable : project.variables) {
    computed.push_back(names.contains(variable));
  }
  return computed;
}

bool failsWithUnbound(const core::Binding& name, const core::Project& project,
                      const Definitions& definitions) {
  UnboundEvaluation evaluation(name, definitions);
  evaluation.evaluate(project, UnboundEvaluation::Then::Runs);
  return evaluation.failure != nullptr;
}

}  // namespace relata::meaning
