#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace relata {

/// Formats as `fmt::format` does. Debian ships fmt's runtime only as a shared library, so it is
/// compiled once, behind this function, and the rest of the code calls `format`.
std::string formatArguments(fmt::string_view pattern, fmt::format_args arguments);

/// An object and not a function, so that argument-dependent lookup cannot add `std::format`.
inline constexpr struct {
  template <class... Arguments>
  std::string operator()(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) const {
#if FMT_VERSION >= 100000
    return formatArguments(pattern.get(), fmt::make_format_args(arguments...));
#else
    return formatArguments(pattern, fmt::make_format_args(arguments...));
#endif
  }
} format;

constexpr bool isContinuationByte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// Whether a number names a character: it is in range, and not half of a UTF-16 pair.
constexpr bool isScalarValue(char32_t value) {
  return value < 0xD800 || (value > 0xDFFF && value <= 0x10FFFF);
}

/// Appends one code point as UTF-8.
void appendUtf8(std::string& text, char32_t codePoint);

/// Removes and returns the first code point of non-empty, valid UTF-8.
char32_t takeCodePoint(std::string_view& text);

/// The same for any bytes. Removes nothing when they do not start with valid UTF-8.
std::optional<char32_t> takeValidCodePoint(std::string_view& bytes);

/// At most `count` bytes from the start or the end of valid UTF-8, in whole characters.
std::string_view firstBytes(std::string_view text, std::size_t count);
std::string_view lastBytes(std::string_view text, std::size_t count);

/// How many bytes two texts share at their starts, or else at their ends.
std::uint32_t sharedBytes(std::string_view left, std::string_view right, bool atEnd);

/// Such as `1 file` and `2 files`.
std::string counted(std::uint64_t count, std::string_view noun);

/// `text` on one line with white space folded, cut with "..." after `maxCharacters`.
std::string excerpt(std::string_view text, std::size_t maxCharacters = 60);

/// Calls `visit(std::string_view)` on each of `words`, which have single spaces between them.
template <class Visit>
void forEachWord(std::string_view words, Visit&& visit) {
  while (!words.empty()) {
    const std::string_view word = words.substr(0, words.find(' '));
    visit(word);
    words.remove_prefix(word.size() < words.size() ? word.size() + 1 : word.size());
  }
}

/// The items' texts with `separator` between them.
template <class Items>
std::string join(const Items& items, std::string_view separator) {
  std::string joined;
  std::string_view before;
  for (const auto& item : items) {
    joined.append(before).append(item);
    before = separator;
  }
  return joined;
}

}  // namespace relata
