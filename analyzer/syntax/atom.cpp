#include "syntax/atom.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "base/text.h"
#include "syntax/characters.h"

namespace relata {
namespace {

/// The names that both hosts read come first.
constexpr std::pair<std::string_view, char32_t> characterNames[] = {
    {"space", U' '},  {"newline", U'\n'}, {"tab", U'\t'},      {"return", U'\r'}, {"nul", 0},
    {"backspace", 8}, {"vtab", 11},       {"page", 12},        {"rubout", 127},   {"null", 0},
    {"alarm", 7},     {"delete", 127},    {"linefeed", U'\n'}, {"esc", 27},       {"escape", 27},
    {"altmode", 27},  {"bel", 7},         {"nel", 0x85},       {"ls", 0x2028}};
constexpr std::size_t sharedCharacterNames = 9;

const auto& abbreviations() {
  static const std::pair<std::string_view, Symbol> table[] = {
      {",", Symbol("unquote")},   {"`", Symbol("quasiquote")},
      {"'", Symbol("quote")},     {",@", Symbol("unquote-splicing")},
      {"#'", Symbol("syntax")},   {"#`", Symbol("quasisyntax")},
      {"#,", Symbol("unsyntax")}, {"#,@", Symbol("unsyntax-splicing")}};
  return table;
}

/// Removes at most `maxDigits` digits from the front of `text`. Absent when there are none.
std::optional<std::uint32_t> takeDigits(std::string_view& text, int base, std::size_t maxDigits) {
  std::uint32_t value = 0;
  const char* const last = text.data() + std::min(text.size(), maxDigits);
  const auto [end, error] = std::from_chars(text.data(), last, value, base);
  if (error != std::errc()) return std::nullopt;
  text.remove_prefix(end - text.data());
  return value;
}

std::optional<char32_t> asCharacter(std::optional<std::uint32_t> value) {
  if (!value || !isScalarValue(*value)) return std::nullopt;
  return *value;
}

/// Takes the `41;` of `\x41;`, or leaves `text` alone.
std::optional<char32_t> takeTerminatedHex(std::string_view& text) {
  std::string_view rest = text;
  const std::optional<char32_t> character = asCharacter(takeDigits(rest, 16, 8));
  if (!character || !rest.starts_with(';')) return std::nullopt;
  text = rest.substr(1);
  return character;
}

/// Takes the digits after `\u`, and a second escape when the two are a surrogate pair.
std::optional<char32_t> takeUtf16Escape(std::string_view& text) {
  const std::optional<std::uint32_t> high = takeDigits(text, 16, 4);
  if (!high || isScalarValue(*high) || !text.starts_with("\\u")) return asCharacter(high);
  text.remove_prefix(2);
  return joinSurrogates(*high, takeDigits(text, 16, 4).value_or(0));
}

/// Takes what follows a backslash in a string.
std::optional<char32_t> takeEscape(std::string_view& text, bool racket) {
  if (text.empty()) return std::nullopt;
  if (text.front() >= '0' && text.front() <= '7') return asCharacter(takeDigits(text, 8, 3));
  constexpr std::string_view letters = "abtnvfre\"'\\|";
  constexpr std::string_view meanings = "\a\b\t\n\v\f\r\x1b\"'\\|";
  const std::size_t simple = letters.find(text.front());
  const char32_t letter = takeCodePoint(text);
  if (simple != std::string_view::npos) return meanings[simple];
  if (letter == U'u') return takeUtf16Escape(text);
  if (letter == U'U') return asCharacter(takeDigits(text, 16, 8));
  if (letter != U'x') return std::nullopt;
  const std::optional<char32_t> terminated = racket ? std::nullopt : takeTerminatedHex(text);
  return terminated ? terminated : asCharacter(takeDigits(text, 16, 2));
}

bool takeLineEnd(std::string_view& text) {
  if (text.empty() || !isLineEnd(text.front())) return false;
  text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
  return true;
}

void skipBlanks(std::string_view& text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
}

/// Takes the line end that a backslash hides. Racket keeps the next line's indentation.
bool takeContinuation(std::string_view& text, bool racket) {
  std::string_view rest = text;
  skipBlanks(rest);
  if (!takeLineEnd(rest)) return false;
  if (!racket) skipBlanks(rest);
  text = rest;
  return true;
}

std::string unescapedName(std::string_view spelling) {
  std::string name;
  for (bool quoted = false; !spelling.empty();) {
    const char32_t next = takeCodePoint(spelling);
    if (next == U'|') {
      quoted = !quoted;
    } else if (next != U'\\' || quoted || spelling.empty()) {
      appendUtf8(name, next);
    } else {
      const char32_t escaped = takeCodePoint(spelling);
      appendUtf8(name, escaped == U'x' ? takeTerminatedHex(spelling).value_or(U'x') : escaped);
    }
  }
  return name;
}

int baseOfMark(char mark) {
  switch (mark | 0x20) {
    case 'b':
      return 2;
    case 'o':
      return 8;
    case 'x':
      return 16;
    default:
      return 10;
  }
}

}  // namespace

Symbol foldedCase(Symbol name) {
  std::string folded(name.text());
  for (char& byte : folded) {
    if (byte >= 'A' && byte <= 'Z') byte += 'a' - 'A';
  }
  return Symbol(folded);
}

Symbol symbolSpelled(std::string_view spelling) {
  const auto isEscape = [](char byte) { return byte == '|' || byte == '\\'; };
  if (std::any_of(spelling.begin(), spelling.end(), isEscape)) {
    return Symbol(unescapedName(spelling));
  }
  // With this cache, threads that read at once seldom meet at the symbol table's lock.
  thread_local std::array<Symbol, 1024> recent;
  Symbol& slot = recent[std::hash<std::string_view>()(spelling) % recent.size()];
  if (!slot || slot != spelling) slot = Symbol(spelling);
  return slot;
}

Symbol headOfPrefix(std::string_view prefix) {
  for (const auto& [spelling, name] : abbreviations()) {
    if (spelling == prefix) return name;
  }
  return {};
}

std::string_view prefixOfHead(Symbol head) {
  for (const auto& [spelling, name] : abbreviations()) {
    if (name == head) return spelling;
  }
  return {};
}

std::optional<std::int64_t> integerSpelled(std::string_view spelling) {
  int base = 10;
  for (; spelling.starts_with('#'); spelling.remove_prefix(2)) {
    const int mark = spelling[1] | 0x20;
    if (mark == 'i') return std::nullopt;
    if (mark != 'e') base = baseOfMark(spelling[1]);
  }
  if (spelling.starts_with('+')) spelling.remove_prefix(1);
  std::int64_t value = 0;
  const char* const last = spelling.data() + spelling.size();
  const auto [end, error] = std::from_chars(spelling.data(), last, value, base);
  if (error != std::errc() || end != last) return std::nullopt;
  return value;
}

std::optional<char32_t> characterSpelled(std::string_view spelling) {
  const std::string_view name = spelling.substr(2);
  std::string_view rest = name;
  const char32_t first = takeCodePoint(rest);
  if (rest.empty()) return first;
  const auto sameLetter = [](char known, char written) { return known == (written | 0x20); };
  for (const auto& [known, character] : characterNames) {
    if (std::equal(known.begin(), known.end(), name.begin(), name.end(), sameLetter)) {
      return character;
    }
  }
  const bool hexadecimal = first == U'x' || first == U'u' || first == U'U';
  if (!hexadecimal && name.size() != 3) return std::nullopt;
  if (!hexadecimal) rest = name;
  const std::optional<char32_t> character = asCharacter(takeDigits(rest, hexadecimal ? 16 : 8, 8));
  return rest.empty() ? character : std::nullopt;
}

std::string_view nameOfCharacter(char32_t codePoint) {
  for (std::size_t at = 0; at < sharedCharacterNames; ++at) {
    if (characterNames[at].second == codePoint) return characterNames[at].first;
  }
  return {};
}

StringContents stringSpelled(std::string_view body, bool racket) {
  StringContents contents;
  while (!body.empty()) {
    if (takeLineEnd(body)) {
      contents.text += '\n';
      continue;
    }
    const char* const start = body.data();
    body.remove_prefix(1);
    if (*start != '\\') {
      contents.text += *start;
    } else if (takeContinuation(body, racket)) {
      continue;
    } else if (const std::optional<char32_t> character = takeEscape(body, racket)) {
      appendUtf8(contents.text, *character);
    } else if (contents.badEscape.empty()) {
      contents.badEscape = {start, body.data()};
    }
  }
  return contents;
}

std::string hereStringSpelled(std::string_view spelling) {
  std::string text;
  while (!spelling.empty()) {
    if (takeLineEnd(spelling)) {
      text += '\n';
    } else {
      text += spelling.front();
      spelling.remove_prefix(1);
    }
  }
  const std::size_t first = text.find('\n') + 1;
  return text.substr(first, std::max(first, text.rfind('\n')) - first);
}

}  // namespace relata
