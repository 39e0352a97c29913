#include <algorithm>
#include <functional>
#include <string>

#include "base/text.h"
#include "platform/unicode.h"
#include "scheme/primitives/primitives.h"
#include "scheme/runtime/print.h"

namespace relata::scheme {
namespace {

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

/// A string with spare bytes, so that `string-set!` can put wider characters in it.
Value roomyString(const Invocation& call, std::string_view text) {
  const std::size_t spare = std::min<std::size_t>(3 * text.size(), Object::maxDetail);
  const Value string =
      call.heap().object(Type::String, text.size() + spare, static_cast<std::uint32_t>(spare));
  std::ranges::copy(text, string.asObject().bytes());
  return string;
}

std::size_t characterCount(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, isContinuationByte));
}

/// The first `count` characters.
std::string_view firstCharacters(std::string_view text, std::size_t count) {
  std::size_t end = 0;
  for (; count > 0; --count) {
    ++end;
    while (end < text.size() && isContinuationByte(text[end])) ++end;
  }
  return text.substr(0, end);
}

std::string_view charactersBetween(std::string_view text, std::size_t start, std::size_t end) {
  return firstCharacters(text.substr(firstCharacters(text, start).size()), end - start);
}

/// The first argument, between the optional start and end that follow it.
std::string_view sliceOfString(const Invocation& call) {
  const std::string_view text = call.string(0);
  const auto [start, end] = call.range(1, characterCount(text));
  return charactersBetween(text, start, end);
}

std::string_view indexedCharacter(const Invocation& call) {
  const std::string_view text = call.string(0);
  const std::size_t index = call.index(1, characterCount(text));
  return charactersBetween(text, index, index + 1);
}

Value setCharacter(const Invocation& call) {
  const std::string_view old = indexedCharacter(call);
  std::string changed(textOf(call[0]));
  std::string replacement;
  appendUtf8(replacement, call.character(2));
  Object& string = call[0].asObject();
  changed.replace(static_cast<std::size_t>(old.data() - string.bytes()), old.size(), replacement);
  if (changed.size() > string.length() || string.length() - changed.size() > Object::maxDetail)
    raiseUnsupported("putting a wider character into a string that `make-string` did not make");
  call.beginChange();
  std::ranges::copy(changed, string.bytes());
  string.setDetail(static_cast<std::uint32_t>(string.length() - changed.size()));
  return Value::unspecified();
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

bool isDecimalDigit(char32_t code) { return code >= U'0' && code <= U'9'; }

template <auto Test>
Value classify(const Invocation& call) {
  return Value::boolean(Test(call.character(0)));
}

template <auto Convert>
Value convertCharacter(const Invocation& call) {
  return Value::character(Convert(call.character(0)));
}

/// The Latin letters whose capital is several letters.
constexpr std::pair<char32_t, std::u32string_view> longCapitals[] = {
    {U'ß', U"SS"}, {U'ŉ', U"\u02BCN"}, {U'ǰ', U"J\u030C"}, {U'ﬀ', U"FF"}, {U'ﬁ', U"FI"},
    {U'ﬂ', U"FL"}, {U'ﬃ', U"FFI"},     {U'ﬄ', U"FFL"},     {U'ﬅ', U"ST"}, {U'ﬆ', U"ST"}};

Value upcaseString(const Invocation& call) {
  std::u32string capitals;
  for (const char32_t code : charactersAt(call, 0)) {
    const auto* special =
        std::ranges::find_if(longCapitals, [&](const auto& row) { return row.first == code; });
    capitals += special != std::end(longCapitals) ? std::u32string(special->second)
                                                  : std::u32string(1, platform::upperCaseOf(code));
  }
  return stringOf(call, capitals);
}

/// A sigma has another form at the end of a word.
Value downcaseString(const Invocation& call) {
  std::u32string text = charactersAt(call, 0);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool isFinalSigma = text[at] == U'Σ' && at > 0 && platform::isAlphabetic(text[at - 1]) &&
                              !platform::isAlphabetic(text[at + 1]);
    text[at] = isFinalSigma ? U'ς' : platform::lowerCaseOf(text[at]);
  }
  return stringOf(call, text);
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
  table.add("char-upcase", convertCharacter<platform::upperCaseOf>);
  table.add("char-downcase", convertCharacter<platform::lowerCaseOf>);
  table.add("char-alphabetic?", classify<platform::isAlphabetic>);
  table.add("char-numeric?", classify<isDecimalDigit>);
  table.add("char-whitespace?", classify<platform::isWhiteSpace>);
  table.add("char-upper-case?", classify<platform::isUpperCase>);
  table.add("char-lower-case?", classify<platform::isLowerCase>);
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
  table.add("keyword?", [](Call call) { return Value::boolean(call[0].isKeyword()); });
  table.add("keyword->string", [](Call call) {
    return makeString(call.heap(),
                      call.expect(call[0].isKeyword(), call[0], "a keyword").asKeyword().text());
  });
  table.add("string->keyword", [](Call call) {
    return Value::keyword(internSymbol(call.runtime, call.string(0)).asSymbol());
  });
  table.add("string?", [](Call call) { return Value::boolean(call[0].is(Type::String)); });
  table.add("symbol->string",
            [](Call call) { return makeString(call.heap(), symbolNameAt(call, 0)); });
  table.add("string->symbol", [](Call call) { return internSymbol(call.runtime, call.string(0)); });
  table.add("string", [](Call call) { return joinCharacters(call, call.arguments); });
  table.add("list->string", [](Call call) { return joinCharacters(call, call.list(0)); });
  table.add("string->list", [](Call call) {
    std::vector<Value> items;
    for (std::string_view rest = sliceOfString(call); !rest.empty();)
      items.push_back(Value::character(takeCodePoint(rest)));
    return makeList(call.heap(), items);
  });
  table.add("string-length", [](Call call) {
    return Value::fixnum(static_cast<std::int64_t>(characterCount(call.string(0))));
  });
  table.add("string-ref", [](Call call) {
    std::string_view encoded = indexedCharacter(call);
    return Value::character(takeCodePoint(encoded));
  });
  table.add("string-set!", setCharacter);
  table.add("make-string", [](Call call) {
    requirePrintable(call.index(0));
    call.runtime.spend(call[0].asFixnum());
    const char32_t fill = call.size() > 1 ? call.character(1) : U'\0';
    return roomyString(call, textOf(stringOf(call, std::u32string(call.index(0), fill))));
  });
  table.add("substring", [](Call call) { return makeString(call.heap(), sliceOfString(call)); });
  table.add("string-copy", [](Call call) { return roomyString(call, sliceOfString(call)); });
  table.add("string->utf8", [](Call call) {
    const Value bytes = makeString(call.heap(), sliceOfString(call));
    bytes.asObject().header = Object::headerOf(Type::Bytevector, bytes.asObject().length());
    return bytes;
  });
  table.add("utf8->string", [](Call call) {
    Object& bytes = call.object(0, Type::Bytevector, "a bytevector");
    const auto [start, end] = call.range(1, bytes.length());
    const std::string_view text(bytes.bytes() + start, end - start);
    for (std::string_view rest = text; !rest.empty();)
      call.expect(takeValidCodePoint(rest).has_value(), call[0], "UTF-8");
    return makeString(call.heap(), text);
  });
  table.add("string-append", appendStrings);
  table.add("string-upcase", upcaseString);
  table.add("string-downcase", downcaseString);
  table.add("gensym", [](Call call) {
    call.runtime.beginEffect();
    const std::string stem =
        call.size() > 0 ? print(call.runtime, call[0], PrintStyle::Display) : "g";
    return internSymbol(call.runtime,
                        format("{}{}{}", stem, call.runtime.gensymCount++, generatedSuffix));
  });
  table.add("string->uninterned-symbol", [](Call call) {
    call.runtime.beginEffect();
    return internSymbol(call.runtime, format("{0}{2}{1}{2}", call.string(0),
                                             call.runtime.gensymCount++, generatedSuffix));
  });
}

}  // namespace relata::scheme
