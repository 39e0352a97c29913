#include "scheme/runtime/print.h"

#include <cctype>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "base/text.h"
#include "scheme/runtime/data.h"
#include "scheme/runtime/number.h"
#include "scheme/runtime/record.h"
#include "syntax/write.h"

namespace relata::scheme {
namespace {

bool isAmong(char byte, std::string_view set) { return set.find(byte) != std::string_view::npos; }

/// Chez Scheme escapes whatever R6RS does not allow in an identifier.
void appendChezSymbol(std::string& text, std::string_view name) {
  if (name.empty()) text += "||";
  const bool peculiar = name == "+" || name == "-" || name == "..." || name.starts_with("->");
  bool first = !peculiar;
  for (const char byte : name) {
    const auto code = static_cast<unsigned char>(byte);
    const bool initial = code >= 0x80 || std::isalpha(code) != 0 || isAmong(byte, "!$%&*/:<=>?^_~");
    if (initial || (!first && isAmong(byte, "0123456789+-.@"))) {
      text += byte;
    } else {
      text += format("\\x{:X};", static_cast<unsigned>(code));
    }
    first = false;
  }
}

/// Both hosts write in hexadecimal what has no escape of one letter.
std::string writtenString(std::string_view contents, Host host) {
  std::string text = "\"";
  while (!contents.empty()) {
    std::string encoded;
    const char32_t code = takeCodePoint(contents);
    appendUtf8(encoded, code);
    const auto number = static_cast<unsigned>(code);
    if (code == U'\x1B' && host == Host::Racket) {
      text += "\\e";
    } else if (code < U'\a' || (code > U'\r' && code < U' ') || code == 0x7F || code == 0x85 ||
               code == 0x2028) {
      text += host == Host::Chez ? format("\\x{:X};", number) : format("\\u{:04X}", number);
    } else if (code < U' ' || code == U'"' || code == U'\\') {
      text += writeString(encoded).substr(1, 2);
    } else {
      text += encoded;
    }
  }
  return text + '"';
}

std::string writtenCharacter(char32_t code, Host host) {
  struct Name {
    char32_t code;
    std::string_view chez;
    std::string_view racket;
  };
  constexpr Name names[] = {
      {0, "nul", "nul"},      {7, "alarm", "u0007"},      {8, "backspace", "backspace"},
      {9, "tab", "tab"},      {10, "newline", "newline"}, {11, "vtab", "vtab"},
      {12, "page", "page"},   {13, "return", "return"},   {27, "esc", "u001B"},
      {32, "space", "space"}, {127, "delete", "rubout"}};
  std::string text = "#\\";
  for (const Name& name : names) {
    if (name.code == code) return text.append(host == Host::Chez ? name.chez : name.racket);
  }
  const auto number = static_cast<unsigned>(code);
  if (code < U' ')
    return host == Host::Chez ? format("#\\x{:X}", number) : format("#\\u{:04X}", number);
  appendUtf8(text, code);
  return text;
}

std::string_view prefixOf(Value list) {
  if (!list.car().isSymbol() || !list.cdr().isPair() || !list.cdr().cdr().isNil()) return {};
  const Symbol head = list.car().asSymbol();
  if (head == "quote") return "'";
  if (head == "quasiquote") return "`";
  if (head == "unquote") return ",";
  return head == "unquote-splicing" ? ",@" : "";
}

/// Keeps its own stack, so that depth costs no C++ frames.
class ValuePrinter {
 public:
  ValuePrinter(Runtime& runtime, PrintStyle style)
      : runtime_(runtime), host_(runtime.program.host), writing_(style == PrintStyle::Write) {}

  /// As Racket's `print` does: data come after a quote mark.
  std::string printAsExpression(Value value) {
    isExpression_ = true;
    if (value.isPair() || value.isNil() || value.isSymbol() || value.isKeyword() ||
        value.is(Type::Vector) || value.is(Type::Box))
      text_ = "'";
    return print(value, limits::answerBytes);
  }

  /// Stops as soon as the text is longer than `maxBytes`.
  std::string print(Value value, std::size_t maxBytes) {
    maxBytes_ = maxBytes;
    open(value);
    while (!open_.empty() && text_.size() <= maxBytes) {
      runtime_.spend();
      advance();
    }
    return std::move(text_);
  }

 private:
  /// The rest of a list, or an object and the index of its next field.
  struct Open {
    Value rest;
    std::size_t printed;
    bool isList;
  };

  void open(Value value) {
    for (;; runtime_.spend()) {
      const bool abbreviates =
          (isExpression_ || (!writing_ && host_ == Host::Chez)) && value.isPair();
      const std::string_view prefix = value.is(Type::Box) ? "#&"
                                      : abbreviates       ? prefixOf(value)
                                                          : "";
      if (prefix.empty() || text_.size() > maxBytes_) break;
      text_ += prefix;
      value = value.isPair() ? value.cdr().car() : value.asObject()[0];
    }
    if (value.is(Type::Record) &&
        (isExpression_ || propertyOf(value.asObject()[0], makeSymbol("write")).isTrue()))
      runtime_.doubt = "how a record is printed";
    if (value.isPair()) {
      text_ += '(';
      open_.push_back({value, 0, true});
    } else if (value.is(Type::Vector)) {
      text_ += "#(";
      open_.push_back({value, 0, false});
    } else if (const std::string_view opening = openingOfRecord(value); !opening.empty()) {
      text_.append(opening).append(recordName(value));
      open_.push_back({value, 1, false});
    } else {
      appendAtom(value);
    }
  }

  void advance() {
    Open& inner = open_.back();
    const Value rest = inner.rest;
    if (inner.isList ? rest.isNil() : inner.printed == rest.asObject().length()) {
      text_ += ')';
      open_.pop_back();
      return;
    }
    const std::size_t index = inner.printed++;
    if (index > 0) text_ += ' ';
    if (!inner.isList) return open(rest.asObject()[index]);
    inner.rest = rest.isPair() ? rest.cdr() : Value::nil();
    if (!rest.isPair()) text_ += ". ";
    open(rest.isPair() ? rest.car() : rest);
  }

  static std::string_view recordName(Value record) {
    return nameOfSymbol(RecordType::of(record).name);
  }

  /// Empty unless `value` is a record that shows its fields.
  static std::string_view openingOfRecord(Value value) {
    if (!value.is(Type::Record)) return "";
    const RecordKind kind = RecordType::of(value).kind();
    return kind == RecordKind::Prefab ? "#s(" : kind == RecordKind::Transparent ? "#(struct:" : "";
  }

  void appendBytevector(Object& bytes) {
    text_ += "#vu8(";
    for (std::size_t at = 0; at < bytes.length() && text_.size() <= maxBytes_; ++at) {
      runtime_.spend();
      text_ += format("{}{}", at > 0 ? " " : "", static_cast<unsigned char>(bytes.bytes()[at]));
    }
    text_ += ')';
  }

  void appendSymbol(std::string_view name) {
    if (!writing_) {
      text_ += name;
    } else if (host_ == Host::Chez) {
      appendChezSymbol(text_, name);
    } else {
      text_ += writeSymbol(name);
    }
  }

  void appendAtom(Value value) {
    if (value.isSymbol()) {
      appendSymbol(nameOfSymbol(value));
    } else if (value.isKeyword()) {
      text_.append("#:").append(value.asKeyword().text());
    } else if (value.isNumber()) {
      text_ += numberText(runtime_, value);
    } else if (value.is(Type::String)) {
      text_ += writing_ ? writtenString(textOf(value), host_) : std::string(textOf(value));
    } else if (value.isCharacter() && writing_) {
      text_ += writtenCharacter(value.asCharacter(), host_);
    } else if (value.isCharacter()) {
      appendUtf8(text_, value.asCharacter());
    } else if (value.is(Type::Bytevector)) {
      appendBytevector(value.asObject());
    } else if (value.is(Type::Record)) {
      if (host_ == Host::Chez || RecordType::of(value).kind() != RecordKind::Opaque)
        runtime_.doubt = "how a record or a table is printed";
      text_.append("#<").append(recordName(value)).append(">");
    } else {
      if (isProcedure(value)) runtime_.doubt = "how a procedure is printed";
      text_ += fixedText(value);
    }
  }

  std::string_view fixedText(Value value) const {
    if (value.isNil()) return "()";
    if (value.isBoolean()) return value.isTrue() ? "#t" : "#f";
    if (value.isVariable()) return "#<logic-variable>";
    if (isProcedure(value)) return "#<procedure>";
    if (value == Value::eof()) return host_ == Host::Chez ? "#!eof" : "#<eof>";
    if (value == Value::port() || value.is(Type::Port)) return "#<output-port>";
    if (value.is(Type::RecordType)) return "#<record-type>";
    if (value.is(Type::Syntax)) return "#<syntax>";
    if (value.is(Type::Condition)) return "#<condition>";
    return value.is(Type::Values) ? "#<values>" : "#<void>";
  }

  Runtime& runtime_;
  Host host_;
  bool writing_;
  bool isExpression_ = false;
  std::size_t maxBytes_ = 0;
  std::string text_;
  std::vector<Open> open_;
};

}  // namespace

void requirePrintable(std::size_t bytes) {
  if (bytes <= limits::answerBytes) return;
  throw BudgetExhausted(
      BudgetExhausted::Cause::Memory,
      format("the limit of {} MB of printed text was reached", limits::answerBytes >> 20U));
}

std::string print(Runtime& runtime, Value value, PrintStyle style) {
  std::string text = ValuePrinter(runtime, style).print(value, limits::answerBytes);
  requirePrintable(text.size());
  return text;
}

std::string describe(Runtime& runtime, Value value) {
  if (value.isVariable()) return "a logic variable";
  if (value.is(Type::Goal)) return "a goal";
  if (isProcedure(value)) return "a procedure";
  constexpr std::size_t enoughBytes = 400;
  return "`" + excerpt(ValuePrinter(runtime, PrintStyle::Write).print(value, enoughBytes)) + "`";
}

std::string formatDirectives(Runtime& runtime, std::string_view pattern, Values arguments) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] != '~' || at + 1 == pattern.size()) {
      text += pattern[at];
      continue;
    }
    const char directive = pattern[++at];
    if (isAmong(directive, "%n~")) {
      text += directive == '~' ? '~' : '\n';
    } else if (isAmong(directive, "bBoOxX") && !arguments.empty() && arguments[0].isNumber()) {
      const int radix = isAmong(directive, "bB") ? 2 : isAmong(directive, "oO") ? 8 : 16;
      text += numberText(runtime, arguments[0], radix);
      arguments = arguments.subspan(1);
    } else if (isAmong(directive, "aAdDcCsSvVeE")) {
      if (arguments.empty()) raiseError("the format string needs more arguments than it was given");
      const bool displayed = isAmong(directive, "aAdDcC");
      text += isAmong(directive, "vVeE") && runtime.program.host == Host::Racket
                  ? ValuePrinter(runtime, PrintStyle::Write).printAsExpression(arguments.front())
                  : print(runtime, arguments.front(),
                          displayed ? PrintStyle::Display : PrintStyle::Write);
      arguments = arguments.subspan(1);
      requirePrintable(text.size());
    } else {
      raiseUnsupported(format("the format directive `{}`", excerpt(pattern.substr(at - 1), 2)));
    }
  }
  if (!arguments.empty()) raiseError("the format string needs fewer arguments than it was given");
  runtime.spend(static_cast<std::int64_t>(pattern.size()));
  return text;
}

}  // namespace relata::scheme
