#include "scheme/interpreter/compiler.h"

#include <algorithm>
#include <array>
#include <unordered_set>
#include <utility>

#include "expand/core/conduct.h"
#include "expand/core/walk.h"
#include "scheme/interpreter/code_generator.h"

namespace relata::scheme {

const core::Primitive* primitiveNamedBy(const core::Expr& expr) {
  const auto* reference = expr.as<core::Reference>();
  if (reference == nullptr) return nullptr;
  const core::Binding& binding = *reference->binding;
  return binding.kind == core::BindingKind::Primitive && !binding.assigned ? binding.primitive
                                                                           : nullptr;
}

Compiler::Compiler(Runtime& shared) : runtime(shared), constants(shared), globals(shared.heap) {}

bool Compiler::mayChangeUnderCode(const core::Binding& global) {
  const Program& program = runtime.program;
  if (program.environment != nullptr) return !global.span.isBundled();
  if (global.definitions.size() < 2) return false;
  const auto resumes = [](const core::Expr& part) {
    const core::Binding* used = bindingUsedBy(part);
    return used != nullptr && used->primitive != nullptr &&
           conductOf(*used->primitive).kind == core::Conduct::Kind::Resumes;
  };
  if (!hasContinuations_) {
    hasContinuations_ = std::ranges::any_of(
        program.forms, [&](const TopLevelForm& form) { return core::holds(*form.expr, resumes); });
  }
  return *hasContinuations_;
}

Procedure& Compiler::thunk(const core::Expr& expr, BindingList captured) {
  return procedures_.emplace_back(
      Procedure{.body = &expr, .captured = std::move(captured), .takesCaptured = true});
}

Procedure& Compiler::procedure(const core::Lambda& lambda, BindingList captured) {
  return procedures_.emplace_back(Procedure{&lambda, lambda.body, std::move(captured)});
}

Value Compiler::constantClosure(Procedure& procedure) {
  if (procedure.constantClosure == Value::absent()) {
    procedure.constantClosure =
        runtime.constantObject(Type::Closure, std::array{Value::native(&procedure)});
  }
  return procedure.constantClosure;
}

void Compiler::compile(Procedure& procedure) {
  CodeGenerator generator(*this, procedure);
  Code code = generator.generate();
  runtime.keepForGood(code.words.size() * sizeof(Word) +
                      code.sources.size() * sizeof(Code::Source));
  procedure.code = code.words.data();
  procedure.frameSize = generator.frameSize();
  if (!procedure.takesRest()) procedure.directCount = static_cast<Word>(procedure.requiredCount());
  code_.emplace(procedure.code, std::move(code));
}

const core::Expr* Compiler::sourceOf(const Word* word) const {
  const auto after = code_.upper_bound(word);
  if (after == code_.begin()) return nullptr;
  const auto& [first, code] = *std::prev(after);
  if (!std::less<>()(word, first + code.words.size())) return nullptr;
  const auto later = std::ranges::upper_bound(code.sources, static_cast<std::size_t>(word - first),
                                              {}, &Code::Source::offset);
  return later == code.sources.begin() ? nullptr : std::prev(later)->expr;
}

void Compiler::setGlobal(std::uint32_t id, Value value) {
  if (!globals.set(id, value)) return;
  for (Procedure& procedure : procedures_) {
    procedure.code = nullptr;
    procedure.directCount = Procedure::noDirectCalls;
  }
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
    entry->second.control = controlOf(primitive);
  }
  return entry->second;
}

Value Compiler::constantGoal(const BuiltinGoal& goal) {
  return runtime.constantObject(Type::Goal, std::array{Value::native(&builtInGoal(goal))});
}

Value Compiler::valueOf(const core::Primitive& primitive) {
  const auto [known, added] = primitiveValues_.try_emplace(&primitive);
  if (added) {
    known->second = primitive.isGoalValue()
                        ? constantGoal(*primitive.goal)
                        : runtime.constantObject(Type::Primitive,
                                                 std::array{Value::native(&entryOf(primitive))});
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

}  // namespace relata::scheme
