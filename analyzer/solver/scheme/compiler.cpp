#include "solver/scheme/compiler.h"

#include <array>
#include <unordered_set>
#include <utility>

#include "expand/core/walk.h"

namespace relata::solver {

bool buildsGoal(core::Intrinsic intrinsic) {
  using enum core::Intrinsic;
  return intrinsic >= Unify && intrinsic <= LimitCalls && intrinsic != CallFresh;
}

bool delaysItsGoals(const core::Expr& form, Dialect dialect) {
  if (const auto* all = form.as<core::Conjunction>()) {
    using enum core::Conjunction::Style;
    if (all->style == Relation) return dialect != Dialect::Faster || all->goals.size() != 1;
    if (all->style == Conj) return false;
  }
  const auto* any = form.as<core::Disjunction>();
  if (any != nullptr && any->style == core::Disjunction::Style::Disj) return false;
  return form.kind == core::Kind::Project || dialect != Dialect::Trs2;
}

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

GoalForm& Compiler::builtInGoal(core::Intrinsic intrinsic) {
  return builtInGoals_.try_emplace(intrinsic, GoalForm{.builtIn = intrinsic}).first->second;
}

PrimitiveEntry& Compiler::entryOf(const core::Primitive& primitive) {
  const auto [entry, added] = entries_.try_emplace(&primitive, PrimitiveEntry{&primitive});
  if (added && buildsGoal(primitive.intrinsic)) {
    entry->second.form = &builtInGoal(primitive.intrinsic);
  } else if (added) {
    entry->second.function = functionOf(primitive);
  }
  return entry->second;
}

Value Compiler::constantGoal(core::Intrinsic intrinsic) {
  return constants.object(Type::Goal, std::array{Value::native(&builtInGoal(intrinsic))});
}

Value Compiler::valueOf(const core::Primitive& primitive) {
  const auto [known, added] = primitiveValues_.try_emplace(&primitive);
  if (added) {
    const bool isGoal = primitive.intrinsic == core::Intrinsic::Succeed ||
                        primitive.intrinsic == core::Intrinsic::Fail;
    known->second =
        isGoal ? constantGoal(primitive.intrinsic)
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
