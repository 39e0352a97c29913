// Output goes to the console or to a port in memory. Input ports are the prelude's.

#include <array>
#include <string>

#include "base/text.h"
#include "scheme/primitives/primitives.h"
#include "scheme/runtime/constants.h"
#include "scheme/runtime/dynamic_state.h"
#include "scheme/runtime/print.h"
#include "syntax/document.h"

namespace relata::scheme {
namespace {

bool isOutputPort(Value value) { return value == Value::port() || value.is(Type::Port); }

Value currentPort(const Runtime& runtime) {
  const Value port = dynamicValue(runtime, Dynamic::Output);
  return port.isNil() ? Value::port() : port;
}

Value addToPort(const Invocation& call, Value port, Value item) {
  call.expect(port.is(Type::Port) && port.asObject()[1].isTrue(), port, "an open output port");
  call.runtime.beginEffect();
  call.heap().assign(port.asObject()[0], call.heap().cons(item, port.asObject()[0]));
  return Value::unspecified();
}

Value writeText(const Invocation& call, std::string_view text, Value port) {
  if (port != Value::port()) {
    call.runtime.spend(std::ssize(text));
    return addToPort(call, port, makeString(call.heap(), text));
  }
  call.runtime.write(text);
  return Value::unspecified();
}

Value portAt(const Invocation& call, std::size_t at) {
  return call.size() > at ? call[at] : currentPort(call.runtime);
}

template <PrintStyle Style, bool EndsLine>
Value printValue(const Invocation& call) {
  return writeText(call, print(call.runtime, call[0], Style) + (EndsLine ? "\n" : ""),
                   portAt(call, 1));
}

std::string formatFrom(const Invocation& call, std::size_t patternAt) {
  return formatDirectives(call.runtime, call.string(patternAt),
                          call.arguments.subspan(patternAt + 1));
}

/// A first argument that is a port or `#t` prints the text, and `#f` returns it, as none does.
Value formatText(const Invocation& call) {
  const bool hasTarget = call.size() > 1 && (call[0].isBoolean() || isOutputPort(call[0]));
  const std::string text = formatFrom(call, hasTarget ? 1 : 0);
  if (!hasTarget || !call[0].isTrue()) return makeString(call.heap(), text);
  return writeText(call, text, call[0].isBoolean() ? currentPort(call.runtime) : call[0]);
}

/// The first datum of a string and the text after it, as a pair; `#f` for malformed text.
Value readDatum(const Invocation& call) {
  const std::string_view text = call.string(0);
  call.runtime.spend(std::ssize(text));
  const auto document =
      readDocument(std::make_shared<const SourceFile>("<port>", std::string(text)));
  const Datum* first = document->forms.empty() ? nullptr : document->forms[0];
  for (const Diagnostic& fault : document->faults) {
    if (first == nullptr || fault.span.begin < first->span.end) return Value::boolean(false);
  }
  if (first == nullptr) return call.heap().cons(Value::eof(), makeString(call.heap(), ""));
  const std::optional<Value> value = Constants(call.runtime).convert(*first);
  if (!value) raiseUnsupported(format("`{}`", excerpt(first->span.text())));
  return call.heap().cons(*value,
                          makeString(call.heap(), document->file->text().substr(first->span.end)));
}

}  // namespace

void addPortPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("display write-char", printValue<PrintStyle::Display, false>);
  table.add("displayln pretty-display", printValue<PrintStyle::Display, true>);
  table.add("write write-simple", printValue<PrintStyle::Write, false>);
  table.add("writeln pretty-print pretty-write", printValue<PrintStyle::Write, true>);
  table.add("print println", [](Call call) {
    const std::string_view pattern = call.primitive.name == "print" ? "~v" : "~v~n";
    return writeText(call, formatDirectives(call.runtime, pattern, call.arguments.first(1)),
                     portAt(call, 1));
  });
  table.add("newline", [](Call call) { return writeText(call, "\n", portAt(call, 0)); });
  table.add("flush-output flush-output-port force-output",
            [](Call) { return Value::unspecified(); });
  table.add("printf", [](Call call) {
    return writeText(call, formatFrom(call, 0), currentPort(call.runtime));
  });
  table.add("fprintf", [](Call call) { return writeText(call, formatFrom(call, 1), call[0]); });
  table.add("format", formatText);

  table.add("current-output-port", [](Call call) {
    if (call.size() == 0) return currentPort(call.runtime);
    setDynamicValue(call.runtime, Dynamic::Output,
                    call.expect(isOutputPort(call[0]), call[0], "an output port"));
    return Value::unspecified();
  });
  table.add("%console", [](Call) { return Value::port(); });
  table.add("output-port?", [](Call call) { return Value::boolean(isOutputPort(call[0])); });
  table.add("%open-output", [](Call call) {
    return call.heap().object(Type::Port, std::array{Value::nil(), Value::boolean(true), call[0]});
  });
  table.add("%port-part", [](Call call) {
    Object& port = call.object(0, Type::Port, "a port in memory");
    return port[call.index(1, port.length())];
  });
  table.add("%port-add!", [](Call call) { return addToPort(call, call[0], call[1]); });
  table.add("%port-close!", [](Call call) {
    call.runtime.beginEffect();
    if (call[0].is(Type::Port)) call[0].asObject()[1] = Value::boolean(false);
    return Value::unspecified();
  });
  table.add("%read", readDatum);
}

}  // namespace relata::scheme
