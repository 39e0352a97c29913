#include "scheme/interpreter/interpreter.h"

#include <utility>

#include "base/text.h"
#include "scheme/interpreter/instruction.h"
#include "scheme/runtime/override.h"

namespace relata::scheme {

void locate(Fault& fault, const core::Expr* expr) {
  if (fault.ending.span || expr == nullptr || !expr->span) return;
  if (!expr->span.isBundled()) fault.ending.span = expr->span;
}

Interpreter::Interpreter(Runtime& shared, Delegate& delegate)
    : Roots(shared.heap),
      runtime(shared),
      compiler(shared),
      delegate_(delegate),
      stack_(slotsCopiedTogether),
      position_{nullptr, stack_.data()},
      doNothing_(compiler.valueOf(*core::findPrimitive(Symbol("void"), shared.program.host))) {}

void Interpreter::traceRoots(Heap& heap) {
  heap.trace(std::span(stack_).first(top_));
  heap.trace(timerHandler_);
  heap.trace(handled_);
}

std::size_t Interpreter::externalBytes() const { return top_ * sizeof(Value); }

Value* Interpreter::reserve(Value* frame, std::size_t slots) {
  const std::size_t index = indexOf(frame);
  if (index + slots <= stack_.size()) return frame;
  // Growing holds the old stack and the new one.
  runtime.budget().requireMemory(3 * (index + slots) * sizeof(Value));
  const std::size_t running = indexOf(position_.frame);
  stack_.resize(2 * (index + slots) + 64);
  position_.frame = stack_.data() + running;
  return stack_.data() + index;
}

Value Interpreter::evaluate(const core::Expr& expr) {
  const auto* definition = expr.as<core::Define>();
  const auto* lambda = definition != nullptr ? definition->value->as<core::Lambda>() : nullptr;
  if (lambda == nullptr) return callThunk(compiler.thunk(expr), {});
  define(definition->binding->id, compiler.constantClosure(compiler.procedure(*lambda, {})));
  return Value::unspecified();
}

void Interpreter::define(std::uint32_t id, Value value) {
  if (global(id) != Value::absent()) ++redefinitions_;
  compiler.setGlobal(id, value);
}

void Interpreter::noteFailedDefinition(const core::Define& definition, const Ending& ending) {
  compiler.setGlobal(definition.binding->id, Value::absent());
  failedDefinitions_[definition.binding->id] = ending;
  ++redefinitions_;
}

Interpreter::Position Interpreter::runNested(const Word* code, Value* frame) {
  const Register result = code[1];
  const auto* form = wideOperand<const core::Expr*>(code + 2);
  const std::span<const Register> registers(code + 5, code[4]);
  const Word* next = registers.data() + registers.size();
  RootedValues operands(runtime.heap);
  for (const Register each : registers) operands.values.push_back(frame[each]);
  position_ = {code, frame};
  top_ = indexOf(frame + result);
  Value value = Value::unspecified();
  try {
    const Override nesting(runtime.nesting, runtime.nesting + 1);
    if (const auto* query = form->as<core::Run>()) {
      value = delegate_.runQuery(*query, operands.values[0], operands.values[1]);
    } else {
      value = delegate_.runTest(*form->as<core::Test>(), operands);
    }
  } catch (const TimerExpired&) {
    if (runtime.isTimerOutside()) throw;
    return interruptQuery();
  }
  position_.frame[result] = value;
  return {next, position_.frame};
}

Value Interpreter::undefinedGlobal(const core::Expr& use) {
  const core::Binding& binding = *bindingUsedBy(use);
  if (binding.primitive != nullptr) return compiler.valueOf(*binding.primitive);
  if (const auto failed = failedDefinitions_.find(binding.id); failed != failedDefinitions_.end()) {
    throw Fault{failed->second};
  }
  const std::string_view name = binding.name.text();
  if (!binding.definitions.empty()) raiseError(format("`{}` is used before its definition", name));
  if (!runtime.program.hasUnknownNames) raiseError(format("`{}` is not defined", name));
  throw Fault{{Outcome::Unsupported,
               format("`{}` may come from an import or a macro that Relata cannot read", name)}};
}

void Interpreter::refuse(const core::Expr& expr) {
  if (const auto* opaque = expr.as<core::Opaque>()) {
    throw Fault{
        {opaque->malformed ? Outcome::Error : Outcome::Unsupported, std::string(opaque->reason)}};
  }
  if (const core::Binding* outer = bindingUsedBy(expr)) {
    throw Fault{{Outcome::Unsupported,
                 format("`{}` has a value only when the enclosing procedure is called",
                        outer->name.text())}};
  }
  raiseUnsupported(format("`{}`", excerpt(expr.span.text())));
}

}  // namespace relata::scheme
