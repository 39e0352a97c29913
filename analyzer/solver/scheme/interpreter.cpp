#include "solver/scheme/interpreter.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace relata::solver {

void locate(Fault& fault, const core::Expr* expr) {
  if (fault.ending.span || expr == nullptr || !expr->span) return;
  if (!expr->span.isBundled()) fault.ending.span = expr->span;
}

Interpreter::Interpreter(Runtime& shared, Delegate& delegate)
    : Roots(shared.heap),
      runtime(shared),
      compiler(shared),
      delegate_(delegate),
      globals_(shared.program.bindingCount, Value::absent()) {}

void Interpreter::traceRoots(Heap& heap) {
  heap.trace(globals_);
  heap.trace(std::span(stack_).first(top_));
}

std::size_t Interpreter::externalBytes() const {
  return top_ * sizeof(Value) + returns_.size() * sizeof(Return);
}

void Interpreter::reserve(std::size_t slots) {
  if (slots <= stack_.size()) return;
  // Growing holds the old stack and the new one, and likewise the returns.
  runtime.budget().requireMemory(3 * (slots * sizeof(Value) + returns_.size() * sizeof(Return)));
  stack_.resize(2 * slots + 64);
}

Value Interpreter::evaluate(const core::Expr& expr) {
  const auto* definition = expr.as<core::Define>();
  const Value value =
      callThunk(compiler.thunk(definition != nullptr ? *definition->value : expr), {});
  if (definition == nullptr) return value;
  Value& place = globals_[definition->binding->id];
  if (place != Value::absent()) ++redefinitions_;
  place = value;
  return Value::unspecified();
}

void Interpreter::noteFailedDefinition(const core::Define& definition, const Ending& ending) {
  globals_[definition.binding->id] = Value::absent();
  failedDefinitions_[definition.binding] = ending;
  ++redefinitions_;
}

Value Interpreter::call(Value procedure, Values arguments) {
  reserve(top_ + 1 + arguments.size());
  stack_[top_++] = procedure;
  for (const Value argument : arguments) stack_[top_++] = argument;
  return execute(1 + arguments.size());
}

Value Interpreter::callThunk(Procedure& thunk, Values captured) {
  return call(closeOver(runtime.heap, Type::Closure, Value::native(&thunk), captured));
}

Value Interpreter::execute(std::size_t count) {
  runtime.requireStack();
  const std::size_t base = top_ - count;
  const std::size_t callers = returns_.size();
  const Instruction entry[] = {{Instruction::Op::TailCall, static_cast<std::uint32_t>(count)},
                               {Instruction::Op::Return}};
  const Instruction* current = entry;
  const auto unwind = [&] {
    top_ = base;
    returns_.resize(callers);
  };
  try {
    return dispatch(entry, current);
  } catch (Fault& fault) {
    locate(fault, current->source);
    for (std::size_t at = returns_.size(); at > callers && !fault.ending.span; --at) {
      locate(fault, returns_[at - 1].next[-1].source);
    }
    unwind();
    throw;
  } catch (...) {
    unwind();
    throw;
  }
}

/// Runs from `first`, a tail call, to its return. `current` follows what can fail.
Value Interpreter::dispatch(const Instruction* first, const Instruction*& current) {
  using enum Instruction::Op;
  Heap& heap = runtime.heap;
  const std::size_t callers = returns_.size();
  Value* top = stack_.data() + top_;
  Value* frame = top - first->number;
  const auto indexOf = [&](const Value* slot) {
    return static_cast<std::size_t>(slot - stack_.data());
  };
  const auto replace = [&](std::size_t count, Value result) {
    top -= count;
    *top++ = result;
  };
  const auto resume = [&](std::size_t base) {
    frame = stack_.data() + base;
    top = stack_.data() + top_;
  };

  for (const Instruction* next = first;;) {
    const Instruction& now = *next++;
    current = &now;
    switch (now.op) {
      case Constant:
        *top++ = now.value;
        break;
      case Local:
        *top++ = frame[now.number];
        break;
      case Captured:
        *top++ = frame[0].asObject()[now.number];
        break;
      case Global:
        *top++ = globals_[now.number] != Value::absent() ? globals_[now.number]
                                                         : undefinedGlobal(*now.source);
        break;
      case SetGlobal:
        runtime.beginEffect();
        globals_[now.number] = std::exchange(top[-1], Value::unspecified());
        break;
      case Box:
        frame[now.number] = heap.object(Type::Box, Values(frame + now.number, 1));
        break;
      case Unbox:
        top[-1] = top[-1].asObject()[0];
        if (top[-1] == Value::absent()) {
          raiseError(format("`{}` is used before its definition",
                            bindingUsedBy(*now.source)->name.text()));
        }
        break;
      case SetBox:
        if (now.source->kind == core::Kind::Assign) runtime.beginEffect();
        heap.assign(top[-1].asObject()[0], top[-2]);
        replace(2, Value::unspecified());
        break;
      case Drop:
        --top;
        break;
      case Slide:
        replace(now.number + 1, top[-1]);
        break;
      case Jump:
        next += now.number;
        break;
      case JumpIfFalse:
        if (!(*--top).isTrue()) next += now.number;
        break;
      case Closure:
      case Goal:
        replace(now.number, closeOver(heap, now.op == Goal ? Type::Goal : Type::Closure, now.value,
                                      {top - now.number, top}));
        break;
      case Variable:
        *top++ = runtime.newVariable();
        break;
      case List:
        replace(now.number, makeList(heap, {top - now.number, top - 1}, top[-1]));
        break;
      case Primitive: {
        const auto& entry = *now.value.asNative<const PrimitiveEntry>();
        replace(now.number, entry.function({runtime, *entry.primitive, {top - now.number, top}}));
        break;
      }
      case Call:
      case TailCall: {
        const std::size_t caller = indexOf(frame);
        if (now.op == TailCall) top = std::copy(top - now.number, top, frame);
        top_ = indexOf(top);
        const std::size_t callee = top_ - now.number;
        const Instruction* code = enter(callee);
        resume(code != nullptr ? callee : caller);
        if (code == nullptr) break;
        if (now.op == Call) returns_.push_back({next, caller});
        next = code;
        break;
      }
      case Return:
        if (returns_.size() == callers) {
          top_ = indexOf(frame);
          return top[-1];
        }
        replace(static_cast<std::size_t>(top - frame), top[-1]);
        next = returns_.back().next;
        frame = stack_.data() + returns_.back().base;
        returns_.pop_back();
        break;
      case Run:
      case Test: {
        const std::size_t base = indexOf(frame);
        top_ = indexOf(top);
        const Value result = runNested(now);
        resume(base);
        replace(now.number, result);
        break;
      }
      case Refuse:
        refuse(*now.source);
    }
  }
}

Value Interpreter::runNested(const Instruction& instruction) {
  const Values operands = Values(stack_).subspan(top_ - instruction.number, instruction.number);
  if (const auto* query = instruction.source->as<core::Run>()) {
    return delegate_.runQuery(*query, operands[0], operands[1]);
  }
  RootedValues thunks(runtime.heap, {operands.begin(), operands.end()});
  delegate_.runTest(*instruction.source->as<core::Test>(), thunks);
  return Value::unspecified();
}

Value Interpreter::undefinedGlobal(const core::Expr& use) {
  const core::Binding& binding = *bindingUsedBy(use);
  if (binding.primitive != nullptr) return compiler.valueOf(*binding.primitive);
  if (const auto failed = failedDefinitions_.find(&binding); failed != failedDefinitions_.end()) {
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

}  // namespace relata::solver
