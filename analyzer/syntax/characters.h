#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/text.h"

namespace relata {

constexpr bool isLineEnd(char byte) { return byte == '\n' || byte == '\r'; }
constexpr bool isBlank(char byte) { return byte == ' ' || byte == '\t'; }
constexpr bool isCloser(char byte) { return byte == ')' || byte == ']' || byte == '}'; }

/// Absent unless the two are the halves of a UTF-16 pair.
constexpr std::optional<char32_t> joinSurrogates(char32_t high, char32_t low) {
  if (high < 0xD800 || high > 0xDBFF || low < 0xDC00 || low > 0xDFFF) return std::nullopt;
  return 0x10000 + ((high - 0xD800) << 10U) + (low - 0xDC00);
}

/// Whether an ASCII byte ends a symbol.
constexpr bool isDelimiter(char byte) {
  return std::string_view(" \t\n\v\f\r()[]{}\";'`,").find(byte) != std::string_view::npos;
}

constexpr char closerOf(char opener) {
  if (opener == '(') return ')';
  return opener == '[' ? ']' : '}';
}

/// The column reached by writing `text` at `column`, with a tab stop at every eighth.
constexpr std::uint32_t columnAfter(std::string_view text, std::uint32_t column) {
  for (const char byte : text) {
    if (isLineEnd(byte)) {
      column = 0;
    } else if (byte == '\t') {
      column += 8 - column % 8;
    } else if (!isContinuationByte(byte) && byte != '\f') {
      ++column;
    }
  }
  return column;
}

constexpr bool hasLineEnd(std::string_view text) {
  for (const char byte : text) {
    if (isLineEnd(byte)) return true;
  }
  return false;
}

}  // namespace relata
