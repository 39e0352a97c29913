#include <clocale>
#include <cwctype>
#include <functional>
#include <string>

#include "base/text.h"
#include "solver/runtime/print.h"
#include "solver/scheme/primitives.h"

namespace relata::solver {
namespace {

/// The C library's Unicode tables, whatever the user's locale; ASCII alone where they are missing.
locale_t unicodeLocale() {
  static const auto locale = [] {
    const auto unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return unicode != nullptr ? unicode : newlocale(LC_CTYPE_MASK, "C", nullptr);
  }();
  return locale;
}

std::u32string charactersAt(const Invocation& call, std::size_t at) {
  std::u32string characters;
  for (std::string_view rest = call.string(at); !rest.empty();) characters += takeCodePoint(rest);
  return characters;
}

Value stringOf(const Invocation& call, std::u32string_view characters) {
  std::string text;
  for (const char32_t code : characters) appendUtf8(text, code);
  return makeString(call.heap(), text);
}

Value joinCharacters(const Invocation& call, Values items) {
  std::u32string characters;
  for (const Value item : items) {
    characters += call.expect(item.isCharacter(), item, "a character").asCharacter();
  }
  return stringOf(call, characters);
}

std::string_view symbolNameAt(const Invocation& call, std::size_t at) {
  return nameOfSymbol(call.expect(call[at].isSymbol(), call[at], "a symbol"));
}

std::string_view stringAt(const Invocation& call, std::size_t at) { return call.string(at); }
char32_t characterAt(const Invocation& call, std::size_t at) { return call.character(at); }

template <auto KeyAt, class Order>
Value inOrder(const Invocation& call) {
  bool ordered = true;
  auto previous = KeyAt(call, 0);
  for (std::size_t at = 1; at < call.size(); ++at) {
    const auto next = KeyAt(call, at);
    ordered = ordered && Order()(previous, next);
    previous = next;
  }
  return Value::boolean(ordered);
}

template <auto Test>
Value classify(const Invocation& call) {
  return Value::boolean(Test(call.character(0), unicodeLocale()) != 0);
}

template <auto Convert>
Value convertCharacter(const Invocation& call) {
  return Value::character(Convert(call.character(0), unicodeLocale()));
}

template <auto Convert>
Value convertString(const Invocation& call) {
  std::u32string characters = charactersAt(call, 0);
  for (char32_t& code : characters) code = Convert(code, unicodeLocale());
  return stringOf(call, characters);
}

Value sliceString(const Invocation& call) {
  const std::u32string characters = charactersAt(call, 0);
  const std::size_t end =
      call.size() > 2 ? call.index(2, characters.size() + 1) : characters.size();
  const std::size_t start = call.size() > 1 ? call.index(1, end + 1) : 0;
  return stringOf(call, std::u32string_view(characters).substr(start, end - start));
}

Value appendStrings(const Invocation& call) {
  std::string text;
  for (std::size_t at = 0; at < call.size(); ++at) {
    requirePrintable(text.append(call.string(at)).size());
  }
  return makeString(call.heap(), text);
}

void addComparisons(PrimitiveTable& table) {
  table.add("string=?", inOrder<stringAt, std::equal_to<>>);
  table.add("string<?", inOrder<stringAt, std::less<>>);
  table.add("string>?", inOrder<stringAt, std::greater<>>);
  table.add("string<=?", inOrder<stringAt, std::less_equal<>>);
  table.add("string>=?", inOrder<stringAt, std::greater_equal<>>);
  table.add("char=?", inOrder<characterAt, std::equal_to<>>);
  table.add("char<?", inOrder<characterAt, std::less<>>);
  table.add("char>?", inOrder<characterAt, std::greater<>>);
  table.add("char<=?", inOrder<characterAt, std::less_equal<>>);
  table.add("char>=?", inOrder<characterAt, std::greater_equal<>>);
  table.add("symbol=?", inOrder<symbolNameAt, std::equal_to<>>);
  table.add("symbol<?", inOrder<symbolNameAt, std::less<>>);
}

void addCharacterPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("char?", [](Call call) { return Value::boolean(call[0].isCharacter()); });
  table.add("char->integer", [](Call call) { return Value::fixnum(call.character(0)); });
  table.add("integer->char", [](Call call) {
    const std::size_t code = call.index(0, 0x110000);
    call.expect(code < 0xD800 || code > 0xDFFF, call[0], "a Unicode scalar value");
    return Value::character(static_cast<char32_t>(code));
  });
  table.add("char-upcase", convertCharacter<towupper_l>);
  table.add("char-downcase", convertCharacter<towlower_l>);
  table.add("char-alphabetic?", classify<iswalpha_l>);
  table.add("char-numeric?", classify<iswdigit_l>);
  table.add("char-whitespace?", classify<iswspace_l>);
  table.add("char-upper-case?", classify<iswupper_l>);
  table.add("char-lower-case?", classify<iswlower_l>);
}

}  // namespace

void addTextPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  addComparisons(table);
  addCharacterPrimitives(table);
  table.add("gensym?", [](Call call) {
    return Value::boolean(call[0].isSymbol() &&
                          call[0].asSymbol().text().ends_with(generatedSuffix));
  });
  table.add("symbol?", [](Call call) { return Value::boolean(call[0].isSymbol()); });
  table.add("string?", [](Call call) { return Value::boolean(call[0].is(Type::String)); });
  table.add("symbol->string",
            [](Call call) { return makeString(call.heap(), symbolNameAt(call, 0)); });
  table.add("string->symbol", [](Call call) { return internSymbol(call.runtime, call.string(0)); });
  table.add("string", [](Call call) { return joinCharacters(call, call.arguments); });
  table.add("list->string", [](Call call) { return joinCharacters(call, call.list(0)); });
  table.add("string->list", [](Call call) {
    std::vector<Value> items;
    for (const char32_t code : charactersAt(call, 0)) items.push_back(Value::character(code));
    return makeList(call.heap(), items);
  });
  table.add("string-length", [](Call call) {
    return Value::fixnum(static_cast<std::int64_t>(charactersAt(call, 0).size()));
  });
  table.add("string-ref", [](Call call) {
    const std::u32string characters = charactersAt(call, 0);
    return Value::character(characters[call.index(1, characters.size())]);
  });
  table.add("make-string", [](Call call) {
    requirePrintable(call.index(0));
    call.runtime.spend(call[0].asFixnum());
    return stringOf(call,
                    std::u32string(call.index(0), call.size() > 1 ? call.character(1) : U'\0'));
  });
  table.add("substring string-copy", sliceString);
  table.add("string-append", appendStrings);
  table.add("string-upcase", convertString<towupper_l>);
  table.add("string-downcase", convertString<towlower_l>);
  table.add("format", [](Call call) {
    // A first argument of #t prints the text, and #f returns it, as having none does.
    const std::size_t first = call.size() > 1 && call[0].isBoolean() ? 1 : 0;
    const std::string text =
        formatDirectives(call.runtime, call.string(first), call.arguments.subspan(first + 1));
    if (call[0] != Value::boolean(true)) return makeString(call.heap(), text);
    call.runtime.write(text);
    return Value::unspecified();
  });
}

}  // namespace relata::solver
