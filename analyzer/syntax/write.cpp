#include "syntax/write.h"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/text.h"
#include "syntax/atom.h"
#include "syntax/parse.h"

namespace relata {
namespace {

/// These are written in octal, the one numeric escape that both hosts read alike.
bool isControl(char32_t codePoint) {
  return codePoint < U' ' || (codePoint >= 0x7F && codePoint <= 0xA0);
}

/// Common names are known by sight, and the grammar judges the rest.
bool readsAsItself(std::string_view name) {
  const auto isLetter = [](char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; };
  const auto isCommon = [&](char byte) {
    return isLetter(byte) || std::string_view("0123456789-?!*/<=>").find(byte) != name.npos;
  };
  if (name.empty()) return false;
  if (isLetter(name.front()) && std::all_of(name.begin(), name.end(), isCommon)) return true;
  std::vector<Token> tokens;
  parseTokens(name, 0, static_cast<std::uint32_t>(name.size()), tokens);
  return tokens.size() == 1 && tokens.front().name == name;
}

void appendDatum(std::string& text, const Datum& datum);

void appendList(std::string& text, const Datum& list) {
  if (list.isProperList() && list.items.size() == 2) {
    const std::string_view prefix = prefixOfHead(list.items.front()->name);
    const Datum& operand = *list.items.back();
    if (!prefix.empty() && list.items.front()->isSymbol()) {
      text += prefix;
      if (prefix.ends_with(',') && operand.name.text().starts_with('@')) text += ' ';
      return appendDatum(text, operand);
    }
  }
  text += list.isList() ? "(" : "#(";
  std::string_view separator;
  for (const Datum* item : list.items) {
    text += separator;
    appendDatum(text, *item);
    separator = " ";
  }
  if (list.tail != nullptr) {
    text += " . ";
    appendDatum(text, *list.tail);
  }
  text += ')';
}

void appendDatum(std::string& text, const Datum& datum) {
  switch (datum.kind) {
    case DatumKind::Symbol:
      text += writeSymbol(datum.name.text());
      return;
    case DatumKind::Keyword:
      text += "#:" + writeSymbol(datum.name.text());
      return;
    case DatumKind::Boolean:
      text += datum.integer != 0 ? "#t" : "#f";
      return;
    case DatumKind::Integer:
      text += std::to_string(datum.integer);
      return;
    case DatumKind::Character:
      text += writeCharacter(static_cast<char32_t>(datum.integer));
      return;
    case DatumKind::String:
      text += writeString(datum.text);
      return;
    case DatumKind::List:
    case DatumKind::Vector:
      return appendList(text, datum);
    case DatumKind::Number:
    case DatumKind::Foreign:
      text += datum.text;
      return;
    case DatumKind::Invalid:
      text += datum.span.text();
      return;
  }
}

}  // namespace

std::string writeDatum(const Datum& datum) {
  std::string text;
  appendDatum(text, datum);
  return text;
}

std::string writeSymbol(std::string_view name) {
  if (readsAsItself(name)) return std::string(name);
  std::string text = "|";
  for (const char byte : name) {
    text += byte == '|' ? std::string_view("|\\||") : std::string_view(&byte, 1);
  }
  return text + '|';
}

std::string writeString(std::string_view contents) {
  constexpr std::u32string_view escaped = U"\a\b\t\n\v\f\r\"\\";
  constexpr std::string_view letters = "abtnvfr\"\\";
  std::string text = "\"";
  while (!contents.empty()) {
    const char32_t next = takeCodePoint(contents);
    if (const std::size_t at = escaped.find(next); at != std::u32string_view::npos) {
      text.append(1, '\\').append(1, letters[at]);
    } else if (isControl(next)) {
      text += format("\\{:03o}", static_cast<std::uint32_t>(next));
    } else {
      appendUtf8(text, next);
    }
  }
  return text + '"';
}

std::string writeCharacter(char32_t codePoint) {
  std::string text = "#\\";
  if (const std::string_view name = nameOfCharacter(codePoint); !name.empty()) {
    text += name;
  } else if (isControl(codePoint)) {
    text += format("{:03o}", static_cast<std::uint32_t>(codePoint));
  } else {
    appendUtf8(text, codePoint);
  }
  return text;
}

}  // namespace relata
