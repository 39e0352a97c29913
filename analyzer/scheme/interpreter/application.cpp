// The part of the interpreter that applies procedures, where a jump to their code is not enough.

#include <algorithm>
#include <string>

#include "base/text.h"
#include "scheme/interpreter/instruction.h"
#include "scheme/interpreter/interpreter.h"
#include "scheme/runtime/dynamic_state.h"
#include "scheme/runtime/print.h"
#include "scheme/runtime/record.h"

namespace relata::scheme {
namespace {

constexpr Word returnCode[] = {static_cast<Word>(Op::Return), 0};
/// Both are returned to from a frame that is two slots up.
constexpr Word consumeCode[] = {0, 2, static_cast<Word>(Op::Consume)};
constexpr Word setParameterCode[] = {0, 2, static_cast<Word>(Op::SetParameter)};

[[noreturn]] void raiseWrongCount(std::string_view name, std::size_t given) {
  const std::string who = name.empty() ? "the procedure" : format("`{}`", name);
  raiseError(format("{} cannot take {}", who, counted(given, "argument")));
}

bool takesCount(Value procedure, std::size_t count) {
  if (procedure.is(Type::Closure))
    return procedure.asObject()[0].asNative<Procedure>()->caseFor(count) != nullptr;
  if (procedure.is(Type::Primitive))
    return accepts(*procedure.asObject()[0].asNative<const PrimitiveEntry>()->primitive, count);
  raiseUnsupported("asking how many arguments this takes");
}

}  // namespace

void raiseNotAGoal(Runtime& runtime, Value value) {
  if (value.is(Type::Closure) && value.asObject()[0].asNative<Procedure>()->requiredCount() == 1)
    raiseUnsupported("a goal that is written as a procedure of the state");
  raiseError(format("a goal is needed here, but this is {}", describe(runtime, value)));
}

Interpreter::Position Interpreter::returning(Value* frame, Value result) {
  frame[0] = result;
  return {returnCode, frame};
}

/// Applies the procedure in `frame` to the `count` values above it.
Interpreter::Position Interpreter::enter(Value* frame, std::size_t count) {
  for (;;) {
    position_.frame = frame;
    top_ = indexOf(frame) + 1 + count;
    runtime.spend();
    if (runtime.heap.wantsCollection()) {
      clearDeadRegisters(frame);
      runtime.heap.collect();
    }
    if (runtime.isTimerDue()) {
      runtime.stopTimer();
      frame = replaceCall(frame, {timerHandler_, makeList(runtime.heap, {frame, 1 + count})});
      count = 1;
    }
    const Value callee = frame[0];
    if (callee.is(Type::Closure)) return enterClosure(frame, count);
    if (callee.is(Type::Parameter)) return enterParameter(frame, count);
    if (callee.is(Type::Primitive)) {
      const auto& entry = *callee.asObject()[0].asNative<const PrimitiveEntry>();
      if (!accepts(*entry.primitive, count)) raiseWrongCount(entry.primitive->name, count);
      if (const std::optional<Position> next = applyControl(entry, frame, count)) return *next;
    } else if (const Value behaviour = procedureOfRecord(callee); behaviour.isFixnum()) {
      frame[0] = fieldOfRecord(runtime, callee, behaviour);
    } else if (behaviour.isTrue()) {
      frame = reserve(frame, ++count + 1);
      std::copy_backward(frame, frame + count, frame + count + 1);
      frame[0] = behaviour;
    } else if (callee.is(Type::Goal) && count == 1) {
      raiseUnsupported("applying a goal to a state");
    } else {
      raiseError(format("{} is called, but it is not a procedure", describe(runtime, callee)));
    }
  }
}

Interpreter::Position Interpreter::enterClosure(Value* frame, std::size_t count) {
  Procedure& first = *frame[0].asObject()[0].asNative<Procedure>();
  Procedure* procedure = first.caseFor(count);
  if (procedure == nullptr)
    raiseWrongCount(first.lambda != nullptr ? first.lambda->name.text() : "", count);
  if (procedure->code == nullptr) compiler.compile(*procedure);
  frame = reserve(frame, procedure->frameSize);
  if (procedure->takesRest()) {
    Value* rest = frame + 1 + procedure->requiredCount();
    *rest = makeList(runtime.heap, {rest, frame + 1 + count});
  }
  return {procedure->code, frame};
}

Interpreter::Position Interpreter::enterParameter(Value* frame, std::size_t count) {
  if (count == 0) return returning(frame, placeOfParameter(runtime, frame[0]));
  if (count > 1) raiseWrongCount("", count);
  const Value converter = frame[0].asObject()[1];
  if (!converter.isTrue()) return {&setParameterCode[2], frame};
  frame =
      replaceCall(frame, {frame[0], returnAddressOf(&setParameterCode[2]), converter, frame[1]});
  return enter(frame + 2, 1);
}

Value* Interpreter::replaceCall(Value* frame, const std::vector<Value>& calleeAndArguments) {
  frame = reserve(frame, calleeAndArguments.size());
  std::ranges::copy(calleeAndArguments, frame);
  return frame;
}

/// Gives nothing when it has put another call in the place of this one.
std::optional<Interpreter::Position> Interpreter::applyControl(const PrimitiveEntry& entry,
                                                               Value*& frame, std::size_t& count) {
  const Invocation invocation{runtime, *entry.primitive, {frame + 1, count}};
  switch (entry.control) {
    case Control::None:
      return returning(frame, entry.form == nullptr
                                  ? entry.function(invocation)
                                  : closeOver(runtime.heap, Type::Goal, Value::native(entry.form),
                                              invocation.arguments));
    case Control::Apply: {
      std::vector<Value> spread = invocation.list(count - 1);
      spread.insert(spread.begin(), frame + 1, frame + count);
      frame = replaceCall(frame, spread);
      count = spread.size() - 1;
      break;
    }
    case Control::CallFresh:
      frame[0] = frame[2];
      frame[1] = runtime.newVariable();
      count = 1;
      break;
    case Control::CallWithValues:
      frame[0] = std::exchange(frame[2], frame[1]);
      frame[1] = returnAddressOf(&consumeCode[2]);
      frame += 2;
      count = 0;
      break;
    case Control::Capture: {
      const Value receiver = frame[1];
      const Value continuation = capture(frame);
      frame = firstFrame();
      frame[0] = receiver;
      frame[1] = continuation;
      break;
    }
    case Control::Resume:
      invocation.object(0, Type::Continuation, "a continuation");
      return resume(frame[1], frame[2]);
    case Control::SetTimer: {
      invocation.expect(frame[1].isFixnum() && frame[1].asFixnum() >= 0, frame[1],
                        "a count of ticks");
      runtime.beginEffect();
      timerHandler_ = frame[2];
      return returning(frame, Value::fixnum(runtime.setTimer(frame[1].asFixnum())));
    }
    case Control::Accepts:
      return returning(frame, Value::boolean(takesCount(frame[1], invocation.index(1))));
    case Control::Expand: {
      const Value thunks = thunksOf(frame[1]);
      return returning(position_.frame, thunks);
    }
  }
  return std::nullopt;
}

/// The producer of `call-with-values` has returned.
Interpreter::Position Interpreter::consume(Value* frame) {
  if (!frame[1].is(Type::Values)) return enter(frame, 1);
  const Values results = frame[1].asObject().values();
  frame = reserve(frame, 1 + results.size());
  std::ranges::copy(results, frame + 1);
  return enter(frame, results.size());
}

Value Interpreter::thunksOf(Value datum) {
  if (!expand) raiseUnsupported("`eval` here");
  runtime.beginEffect();
  std::vector<Value> thunks;
  for (const core::Expr* form : expand(datum))
    thunks.push_back(compiler.constantClosure(compiler.thunk(*form)));
  runtime.keepForGood(thunks.size() * sizeof(Procedure));
  return makeList(runtime.heap, thunks);
}

}  // namespace relata::scheme
