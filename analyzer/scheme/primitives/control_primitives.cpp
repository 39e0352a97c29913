// Errors, parameters and the dynamic state, on which the prelude builds the rest of control.

#include <array>
#include <string>

#include "base/text.h"
#include "scheme/primitives/primitives.h"
#include "scheme/runtime/dynamic_state.h"
#include "scheme/runtime/print.h"

namespace relata::scheme {
namespace {

[[noreturn]] void raiseObject(const Invocation& call, Value object, const std::string& message) {
  constexpr std::size_t longestMessage = 300;
  call.heap().pin();
  call.runtime.raised.values[0] = object;
  throw Fault{{Outcome::Error, excerpt(message, longestMessage)}, true};
}

/// `error` in the styles of R6RS (who, message, irritants), of R7RS (message, irritants) and of
/// Racket and `errorf` (who, format string, arguments).
Value signalError(const Invocation& call) {
  Runtime& runtime = call.runtime;
  const bool racket = runtime.program.host == Host::Racket;
  const std::string_view name = call.primitive.name;
  const bool hasWho = call.size() > 1 && (!call[0].is(Type::String) || name != "error");
  const Value who = hasWho ? call[0] : Value::boolean(false);
  const Values rest = call.arguments.subspan(hasWho ? 1 : 0);
  std::string message = print(runtime, rest[0], PrintStyle::Display);
  Values irritants = rest.subspan(1);
  if (name.ends_with('f') || (racket && who.isTrue())) {
    message = formatDirectives(runtime, message, irritants);
    irritants = {};
  }
  std::string whole =
      who.isTrue() ? print(runtime, who, PrintStyle::Display) + ": " + message : message;
  if (racket && call.size() == 1 && call[0].isSymbol()) whole.insert(0, "error: ");
  for (const Value& irritant : irritants)
    requirePrintable(whole.append(formatDirectives(runtime, " ~e", {&irritant, 1})).size());
  const Value fields[] = {makeString(call.heap(), racket ? whole : message),
                          makeList(call.heap(), irritants), who,
                          makeSymbol(name.starts_with("error") ? "error" : "assertion")};
  raiseObject(call, call.heap().object(Type::Condition, fields), whole);
}

/// The first string in a condition, or in those that it is made of, among its first `fuel` parts.
std::optional<std::string_view> messageWithin(Value object, int& fuel) {
  if (object.is(Type::String)) return textOf(object);
  if (--fuel < 0 || !(object.isPair() || object.is(Type::Record))) return std::nullopt;
  for (const Value part :
       object.isPair() ? Values(object.address(), 2) : object.asObject().values()) {
    if (const auto message = messageWithin(part, fuel)) return message;
  }
  return std::nullopt;
}

Value raiseAnything(const Invocation& call) {
  int fuel = 40;
  const Value object = call[0];
  if (object.is(Type::Condition))
    raiseObject(call, object, std::string(textOf(object.asObject()[0])));
  const auto message = object.is(Type::Record) ? messageWithin(object, fuel) : std::nullopt;
  raiseObject(call, object,
              format("{} was raised, and nothing handles it{}{}", describe(call.runtime, object),
                     message ? ": " : "", message.value_or("")));
}

Value conditionPart(const Invocation& call, std::size_t index) {
  return call.object(0, Type::Condition, "an error")[index];
}

/// Takes back a whole state from `(%dynamic)`, or sets one part.
Value setDynamic(const Invocation& call) {
  if (call.size() == 1) {
    const bool isState =
        call[0].is(Type::Vector) && call[0].asObject().length() == dynamicPartCount;
    call.runtime.dynamicState.values[0] =
        call.expect(isState || !call[0].isTrue(), call[0], "a state");
  } else {
    setDynamicValue(call.runtime, static_cast<Dynamic>(call.index(0, dynamicPartCount)), call[1]);
  }
  return Value::unspecified();
}

}  // namespace

void addControlPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("error errorf assertion-violation assertion-violationf", signalError);
  table.add("raise", raiseAnything);
  table.add("%condition?", [](Call call) { return Value::boolean(call[0].is(Type::Condition)); });
  table.add("%condition-message", [](Call call) { return conditionPart(call, 0); });
  table.add("%condition-irritants", [](Call call) { return conditionPart(call, 1); });
  table.add("%condition-who", [](Call call) { return conditionPart(call, 2); });
  table.add("%condition-kind", [](Call call) { return conditionPart(call, 3); });

  table.add("%dynamic", [](Call call) {
    if (call.size() == 0) return call.runtime.dynamicState.values[0];
    return dynamicValue(call.runtime, static_cast<Dynamic>(call.index(0, dynamicPartCount)));
  });
  table.add("%set-dynamic!", setDynamic);
  table.add("%make-parameter",
            [](Call call) { return call.heap().object(Type::Parameter, call.arguments); });
  table.add("%parameter?", [](Call call) { return Value::boolean(call[0].is(Type::Parameter)); });
  table.add("%parameter-converter",
            [](Call call) { return call.object(0, Type::Parameter, "a parameter")[1]; });
  table.add("%bind-parameter!", [](Call call) {
    Heap& heap = call.heap();
    const Value binding = heap.cons(call[0], heap.object(Type::Box, call.arguments.subspan(1)));
    setDynamicValue(call.runtime, Dynamic::Parameters,
                    heap.cons(binding, dynamicValue(call.runtime, Dynamic::Parameters)));
    return Value::unspecified();
  });

  table.add("%steps", [](Call call) {
    return Value::fixnum(static_cast<std::int64_t>(call.runtime.stepsSpent()));
  });
  table.add("%doubt", [](Call call) {
    call.runtime.doubt = call.string(0);
    return Value::unspecified();
  });
  table.add("%unsupported", [](Call call) -> Value { raiseUnsupported(call.string(0)); });
  table.add("exit emergency-exit", [](Call call) -> Value {
    call.runtime.beginEffect();
    const Value given = call.size() > 0 ? call[0] : Value::fixnum(0);
    if (call.runtime.program.host == Host::Racket)
      throw ProgramExit{isByte(given) ? given.asFixnum() : 0};
    const bool isSuccess = given == Value::boolean(true) || given == Value::unspecified();
    throw ProgramExit{given.isFixnum() ? given.asFixnum() & 0xFF : isSuccess ? 0 : 1};
  });
  table.add("%observe", [](Call call) {
    call.runtime.beginEffect();
    return call.runtime.observed.values[call[0] == Value::fixnum(0) ? 0 : 1] = call[1];
  });
}

}  // namespace relata::scheme
