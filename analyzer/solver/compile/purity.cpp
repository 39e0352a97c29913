#include "solver/compile/purity.h"

#include <algorithm>

#include "expand/core/walk.h"
#include "meaning/terms.h"
#include "meaning/timing.h"

namespace relata::solver {

const core::Primitive* primitiveCalledBy(const core::Call& call) {
  const core::Primitive* primitive = primitiveNamedBy(*call.callee);
  return primitive != nullptr && accepts(*primitive, call.arguments.size()) ? primitive : nullptr;
}

const BuiltinGoal* goalPackedBy(const core::Call& call) {
  const core::Primitive* primitive = primitiveCalledBy(call);
  const BuiltinGoal* goal = primitive != nullptr ? primitive->goal : nullptr;
  return goal != nullptr && goal->onlyPacks() ? goal : nullptr;
}

bool anyAssigned(core::Bindings bindings) {
  return std::ranges::any_of(bindings, &core::Binding::assigned);
}

bool Purity::isFixedGlobal(const core::Binding& binding) const {
  return binding.kind == core::BindingKind::Global && !binding.assigned &&
         interpreter_.global(binding.id) != Value::absent();
}

const core::Lambda* Purity::directCallee(const core::Call& call) {
  const auto* name = call.callee->as<core::Reference>();
  if (name == nullptr || !isFixedGlobal(*name->binding)) return nullptr;
  const Value closure = interpreter_.global(name->binding->id);
  if (!closure.is(Type::Closure)) return nullptr;
  const Procedure& procedure = *closure.asObject()[0].asNative<Procedure>();
  const core::Lambda& lambda = *procedure.lambda;
  const bool plain = procedure.captured.empty() && lambda.rest == nullptr &&
                     lambda.parameters.size() == call.arguments.size() &&
                     !anyAssigned(lambda.parameters);
  return plain && arePartsPure(lambda) ? &lambda : nullptr;
}

bool Purity::arePartsPure(const core::Expr& expr) {
  // False until it is known: an expression that needs itself may never end.
  const auto [entry, added] = known_.try_emplace(&expr, false);
  bool& verdict = entry->second;
  if (!added) return verdict;
  interpreter_.runtime.requireStack();
  bool pure = true;
  core::forEachChild(expr, [&](const core::Expr& part) { pure = pure && isPure(part); });
  return verdict = pure;
}

bool Purity::isPureCall(const core::Call& call) {
  const core::Primitive* primitive = primitiveCalledBy(call);
  const bool builds =
      goalPackedBy(call) != nullptr || (primitive != nullptr && meaning::buildsList(*primitive));
  return (builds || directCallee(call) != nullptr) && arePartsPure(call);
}

bool Purity::isPure(const core::Expr& expr) {
  using enum core::Kind;
  interpreter_.runtime.spend();
  switch (expr.kind) {
    case Constant:
      return interpreter_.compiler.constants.valueOf(*expr.as<core::Constant>()).has_value();
    case Reference: {
      const core::Binding& binding = *expr.as<core::Reference>()->binding;
      if (isLocal(binding)) return !interpreter_.compiler.isBoxed(binding);
      return isFixedGlobal(binding) || primitiveNamedBy(expr) != nullptr;
    }
    case Lambda:
      return true;
    case Call:
      return isPureCall(*expr.as<core::Call>());
    case Let:
      return !expr.as<core::Let>()->recursive && arePartsPure(expr);
    case List:
    case If:
      return arePartsPure(expr);
    case Fresh:
    case Conjunction:
    case Disjunction:
    case Project:
      return meaning::timingOf(expr, interpreter_.runtime.program.dialect).delays ||
             arePartsPure(expr);
    default:
      return false;
  }
}

}  // namespace relata::solver
