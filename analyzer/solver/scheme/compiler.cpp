#include "solver/scheme/compiler.h"

#include <array>
#include <unordered_set>
#include <utility>

#include "expand/core/walk.h"

namespace relata::solver {

const core::Primitive* primitiveNamedBy(const core::Expr& expr) {
  const auto* reference = expr.as<core::Reference>();
  if (reference == nullptr) return nullptr;
  const core::Binding& binding = *reference->binding;
  return binding.kind == core::BindingKind::Primitive && !binding.assigned ? binding.primitive
                                                                           : nullptr;
}

const core::Binding* bindingUsedBy(const core::Expr& expr) {
  if (const auto* reference = expr.as<core::Reference>()) return reference->binding;
  const auto* assignment = expr.as<core::Assign>();
  return assignment != nullptr ? assignment->binding : nullptr;
}

Compiler::Compiler(Runtime& shared)
    : runtime(shared), constants(shared), recursive_(shared.program.bindingCount) {}

Procedure& Compiler::thunk(const core::Expr& expr, BindingList captured) {
  return procedures_.emplace_back(Procedure{nullptr, &expr, std::move(captured)});
}

Procedure& Compiler::procedure(const core::Lambda& lambda, BindingList captured) {
  return procedures_.emplace_back(Procedure{&lambda, lambda.body, std::move(captured)});
}

GoalForm& Compiler::goalForm(const core::Expr& expr, BindingList captured) {
  return goalForms_.emplace_back(GoalForm{&expr, std::move(captured)});
}

GoalForm& Compiler::coverageGoal(const core::Clause& clause) {
  return goalForms_.emplace_back(GoalForm{.covers = &clause});
}

GoalForm& Compiler::builtInGoal(const BuiltinGoal& goal) {
  return builtInGoals_.try_emplace(&goal, GoalForm{.builtIn = &goal}).first->second;
}

PrimitiveEntry& Compiler::entryOf(const core::Primitive& primitive) {
  const auto [entry, added] = entries_.try_emplace(&primitive, PrimitiveEntry{&primitive});
  if (added && primitive.goal != nullptr && primitive.goal->onlyPacks()) {
    entry->second.form = &builtInGoal(*primitive.goal);
  } else if (added) {
    entry->second.function = functionOf(primitive);
  }
  return entry->second;
}

Value Compiler::constantGoal(const BuiltinGoal& goal) {
  return constants.object(Type::Goal, std::array{Value::native(&builtInGoal(goal))});
}

Value Compiler::valueOf(const core::Primitive& primitive) {
  const auto [known, added] = primitiveValues_.try_emplace(&primitive);
  if (added) {
    known->second =
        primitive.isGoalValue()
            ? constantGoal(*primitive.goal)
            : constants.object(Type::Primitive, std::array{Value::native(&entryOf(primitive))});
  }
  return known->second;
}

BindingList Compiler::capturedBy(const core::Expr& expr,
                                 const std::function<bool(const core::Binding*)>& inScope) {
  BindingList captured;
  std::unordered_set<const core::Binding*> seen;
  core::walk(expr, [&](const core::Expr& part) {
    runtime.spend();
    const core::Binding* used = bindingUsedBy(part);
    if (used != nullptr && inScope(used) && seen.insert(used).second) captured.push_back(used);
  });
  return captured;
}

}  // namespace relata::solver
