#include <string>

#include "base/text.h"
#include "solver/runtime/print.h"
#include "solver/scheme/primitives.h"

namespace relata::solver {
namespace {

/// Writes to the port at `portAt`, if there is one. A string port is a box that holds its text.
Value emit(const Invocation& call, std::string_view text, std::size_t portAt) {
  if (call.size() <= portAt || !call[portAt].is(Type::Box)) {
    call.runtime.write(text);
    return Value::unspecified();
  }
  Value& written = call[portAt].asObject()[0];
  const std::string whole =
      std::string(textOf(call.expect(written.is(Type::String), written, "a port"))).append(text);
  requirePrintable(whole.size());
  call.runtime.spend(static_cast<std::int64_t>(whole.size()));
  call.runtime.beginEffect();
  call.heap().assign(written, makeString(call.heap(), whole));
  return Value::unspecified();
}

template <PrintStyle Style, bool EndsLine>
Value printValue(const Invocation& call) {
  return emit(call, print(call.runtime, call[0], Style) + (EndsLine ? "\n" : ""), 1);
}

[[noreturn]] void raiseObject(const Invocation& call, Value object, const std::string& message,
                              Outcome outcome = Outcome::Error) {
  constexpr std::size_t longestMessage = 300;
  call.heap().pin();
  call.runtime.raised.values[0] = object;
  throw Fault{{outcome, excerpt(message, longestMessage)}, true};
}

/// `error` in the styles of R6RS (who, message, irritants), of R7RS (message, irritants) and of
/// Racket and `errorf` (who, format string, arguments).
Value signalError(const Invocation& call) {
  Runtime& runtime = call.runtime;
  const bool racket = runtime.program.host == Host::Racket;
  Values rest = call.arguments;
  std::string who;
  if (rest.size() > 1 && !rest[0].is(Type::String)) {
    if (rest[0].isTrue()) who = print(runtime, rest[0], PrintStyle::Display) + ": ";
    rest = rest.subspan(1);
  }
  std::string message = print(runtime, rest[0], PrintStyle::Display);
  Values irritants = rest.subspan(1);
  if (call.primitive.name == "errorf" || (racket && !who.empty())) {
    message = formatDirectives(runtime, message, irritants);
    irritants = {};
  }
  std::string whole = who + message;
  for (const Value irritant : irritants)
    requirePrintable(whole.append(" " + print(runtime, irritant)).size());
  const Value fields[] = {makeString(call.heap(), racket ? whole : message),
                          makeList(call.heap(), irritants)};
  raiseObject(call, call.heap().object(Type::Condition, fields), whole);
}

Value raiseAnything(const Invocation& call) {
  const Value object = call[0];
  if (object.is(Type::Condition))
    raiseObject(call, object, std::string(textOf(object.asObject()[0])));
  raiseObject(call, object,
              format("{} was raised, and nothing handles it", describe(call.runtime, object)));
}

Value generateSymbol(const Invocation& call) {
  call.runtime.beginEffect();
  const std::string stem =
      call.size() > 0 ? print(call.runtime, call[0], PrintStyle::Display) : "g";
  return internSymbol(call.runtime,
                      format("{}{}{}", stem, call.runtime.gensymCount++, generatedSuffix));
}

}  // namespace

void addEffectPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("display write-string write-char", printValue<PrintStyle::Display, false>);
  table.add("displayln pretty-display", printValue<PrintStyle::Display, true>);
  table.add("write print", printValue<PrintStyle::Write, false>);
  table.add("writeln println pretty-print pretty-write", printValue<PrintStyle::Write, true>);
  table.add("newline", [](Call call) { return emit(call, "\n", 0); });
  table.add("flush-output flush-output-port", [](Call) { return Value::unspecified(); });
  table.add("printf", [](Call call) {
    return emit(call, formatDirectives(call.runtime, call.string(0), call.arguments.subspan(1)),
                call.size());
  });
  table.add("current-output-port current-error-port", [](Call) { return Value::port(); });
  table.add("%begin-capture", [](Call call) {
    call.runtime.beginEffect();
    call.runtime.captures.emplace_back();
    return Value::unspecified();
  });
  table.add("%end-capture", [](Call call) {
    const Value text = makeString(call.heap(), call.runtime.captures.back());
    call.runtime.captures.pop_back();
    return text;
  });
  table.add("gensym", generateSymbol);
  table.add("error errorf assertion-violation", signalError);
  table.add("raise", raiseAnything);
  table.add("%unsupported", [](Call call) -> Value { raiseUnsupported(call.string(0)); });
  table.add("%escape", [](Call call) -> Value {
    raiseObject(call, call[0], "going back into a continuation is not supported",
                Outcome::Unsupported);
  });
  table.add("exit", [](Call call) -> Value {
    call.runtime.beginEffect();
    throw ProgramExit{};
  });
}

}  // namespace relata::solver
