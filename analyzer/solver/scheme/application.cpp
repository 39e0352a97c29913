// The half of the interpreter that applies procedures.

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "base/text.h"
#include "solver/runtime/print.h"
#include "solver/scheme/interpreter.h"

namespace relata::solver {
namespace {

[[noreturn]] void raiseWrongCount(std::string_view name, std::size_t given) {
  const std::string who = name.empty() ? "the procedure" : format("`{}`", name);
  raiseError(format("{} cannot take {}", who, counted(given, "argument")));
}

bool takes(const Procedure& procedure, std::size_t count) {
  if (procedure.lambda == nullptr) return count == 0;
  const std::size_t required = procedure.lambda->parameters.size();
  return procedure.lambda->rest != nullptr ? count >= required : count == required;
}

}  // namespace

void raiseNotAGoal(Runtime& runtime, Value value) {
  if (value.is(Type::Closure) &&
      value.asObject()[0].asNative<Procedure>()->lambda->parameters.size() == 1) {
    raiseUnsupported("a goal that is written as a procedure of the state");
  }
  raiseError(format("a goal is needed here, but this is {}", describe(runtime, value)));
}

/// Applies the procedure at `base` to the values above it. Gives the code to run in a frame at
/// `base`, or null when the result is there already.
const Instruction* Interpreter::enter(std::size_t base) {
  for (;;) {
    runtime.spend();
    if (runtime.heap.wantsCollection()) runtime.heap.collect();
    const Value callee = stack_[base];
    if (callee.is(Type::Closure)) return enterClosure(base);

    const Values arguments = Values(stack_).subspan(base + 1, top_ - base - 1);
    Value result = Value::unspecified();
    if (callee.is(Type::Primitive)) {
      const auto& entry = *callee.asObject()[0].asNative<const PrimitiveEntry>();
      if (!accepts(*entry.primitive, arguments.size()))
        raiseWrongCount(entry.primitive->name, arguments.size());
      if (replaceCall(*entry.primitive, base)) continue;
      result = applyPrimitive(entry, base);
    } else if (callee.is(Type::Parameter) && arguments.empty()) {
      result = callee.asObject()[0];
    } else if (callee.is(Type::Parameter)) {
      runtime.beginEffect();
      runtime.heap.assign(callee.asObject()[0], arguments[0]);
    } else if (callee.is(Type::Goal) && arguments.size() == 1) {
      raiseUnsupported("applying a goal to a state");
    } else {
      raiseError(format("{} is called, but it is not a procedure", describe(runtime, callee)));
    }
    stack_[base] = result;
    top_ = base + 1;
    return nullptr;
  }
}

const Instruction* Interpreter::enterClosure(std::size_t base) {
  const std::size_t count = top_ - base - 1;
  auto* procedure = stack_[base].asObject()[0].asNative<Procedure>();
  while (!takes(*procedure, count)) {
    if (procedure->nextCase == nullptr) raiseWrongCount(procedure->lambda->name.text(), count);
    procedure = procedure->nextCase;
  }
  if (procedure->code.empty()) compiler.compile(*procedure);
  reserve(top_ + procedure->frameSize);
  if (procedure->lambda != nullptr && procedure->lambda->rest != nullptr) {
    const std::size_t first = base + 1 + procedure->lambda->parameters.size();
    stack_[first] = makeList(runtime.heap, Values(stack_).subspan(first, top_ - first));
    top_ = first + 1;
  }
  return procedure->code.data();
}

/// Turns a call of a primitive that ends in calling a procedure into that call.
bool Interpreter::replaceCall(const core::Primitive& primitive, std::size_t base) {
  std::vector<Value> replacement;
  if (primitive.intrinsic == core::Intrinsic::Apply) {
    replacement = itemsOf(runtime, stack_[top_ - 1], primitive.name);
    replacement.insert(replacement.begin(), &stack_[base + 1], &stack_[top_ - 1]);
  } else if (primitive.goal == &builtinGoal(GoalOperator::CallFresh)) {
    replacement = {stack_[base + 2], runtime.newVariable()};
  } else if (primitive.intrinsic == core::Intrinsic::CallWithValues) {
    const Value produced = call(stack_[base + 1]);
    const Values results =
        produced.is(Type::Values) ? produced.asObject().values() : Values(&produced, 1);
    replacement = {stack_[base + 2]};
    replacement.insert(replacement.end(), results.begin(), results.end());
  } else {
    return false;
  }
  top_ = base + replacement.size();
  reserve(top_);
  std::copy(replacement.begin(), replacement.end(), &stack_[base]);
  return true;
}

Value Interpreter::applyPrimitive(const PrimitiveEntry& entry, std::size_t base) {
  const Invocation invocation{runtime, *entry.primitive,
                              Values(stack_).subspan(base + 1, top_ - base - 1)};
  if (entry.function != nullptr) return entry.function(invocation);
  if (entry.form != nullptr)
    return closeOver(runtime.heap, Type::Goal, Value::native(entry.form), invocation.arguments);
  if (entry.primitive->intrinsic == core::Intrinsic::Try)
    return callHandling(entry.primitive->name == "%try" ? Outcome::Error : Outcome::Unsupported,
                        base);
  invocation.object(0, Type::Parameter, "a parameter");
  return callWithParameter(base);
}

/// `%try` handles errors, and `%catch` handles escapes, which are unsupported if nothing does.
Value Interpreter::callHandling(Outcome handled, std::size_t base) {
  Value raised = Value::unspecified();
  try {
    return call(stack_[base + 1]);
  } catch (const Fault& fault) {
    if (fault.ending.outcome != handled || (handled != Outcome::Error && !fault.carriesObject))
      throw;
    const std::array fields = {makeString(runtime.heap, fault.ending.detail), Value::nil()};
    raised = fault.carriesObject ? runtime.raised.values[0]
                                 : runtime.heap.object(Type::Condition, fields);
  }
  return call(stack_[base + 2], Values(&raised, 1));
}

Value Interpreter::callWithParameter(std::size_t base) {
  const auto swapValue = [&] {
    Value& current = stack_[base + 1].asObject()[0];
    runtime.heap.assign(current, std::exchange(stack_[base + 2], current));
  };
  runtime.beginEffect();
  swapValue();
  try {
    const Value result = call(stack_[base + 3]);
    swapValue();
    return result;
  } catch (...) {
    swapValue();
    throw;
  }
}

}  // namespace relata::solver
