#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace relata {

std::string formatArguments(fmt::string_view pattern, fmt::format_args arguments) {
  return fmt::vformat(pattern, arguments);
}

void appendUtf8(std::string& text, char32_t codePoint) {
  const unsigned trailing = (codePoint >= 0x80) + (codePoint >= 0x800) + (codePoint >= 0x10000);
  constexpr unsigned leads[] = {0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[trailing] | codePoint >> (6 * trailing));
  for (unsigned left = trailing; left > 0; --left) {
    text += static_cast<char>(0x80U | ((codePoint >> (6 * (left - 1))) & 0x3FU));
  }
}

char32_t takeCodePoint(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const unsigned trailing = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
  char32_t codePoint = trailing == 0 ? lead : lead & (0x3FU >> trailing);
  text.remove_prefix(1);
  for (unsigned left = trailing; left > 0 && !text.empty(); --left) {
    codePoint = codePoint << 6U | (static_cast<unsigned char>(text.front()) & 0x3FU);
    text.remove_prefix(1);
  }
  return codePoint;
}

std::optional<char32_t> takeValidCodePoint(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  const std::size_t length = 1 + (lead >= 0x80) + (lead >= 0xE0) + (lead >= 0xF0);
  if ((lead >= 0x80 && lead < 0xC2) || lead > 0xF4 || bytes.size() < length ||
      !std::all_of(bytes.begin() + 1, bytes.begin() + length, isContinuationByte)) {
    return std::nullopt;
  }
  constexpr char32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  std::string_view rest = bytes;
  const char32_t codePoint = takeCodePoint(rest);
  if (codePoint < smallest[length] || !isScalarValue(codePoint)) return std::nullopt;
  bytes = rest;
  return codePoint;
}

std::string_view firstBytes(std::string_view text, std::size_t count) {
  while (count < text.size() && count > 0 && isContinuationByte(text[count])) --count;
  return text.substr(0, count);
}

std::string_view lastBytes(std::string_view text, std::size_t count) {
  text.remove_prefix(text.size() - std::min(count, text.size()));
  while (!text.empty() && isContinuationByte(text.front())) text.remove_prefix(1);
  return text;
}

std::uint32_t sharedBytes(std::string_view left, std::string_view right, bool atEnd) {
  const std::size_t most = std::min(left.size(), right.size());
  std::size_t shared = 0;
  for (const std::size_t step : {1024U, 1U}) {
    const auto block = [&](std::string_view text) {
      return text.substr(atEnd ? text.size() - shared - step : shared, step);
    };
    while (shared + step <= most && block(left) == block(right)) shared += step;
  }
  return static_cast<std::uint32_t>(shared);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string excerpt(std::string_view text, std::size_t maxCharacters) {
  std::string line;
  bool spaceDue = false;
  for (std::size_t characters = 0; !text.empty();) {
    const char32_t next = takeCodePoint(text);
    if (next <= U' ') {
      spaceDue = !line.empty();
      continue;
    }
    characters += spaceDue ? 2 : 1;
    if (characters > maxCharacters) return line + "...";
    if (spaceDue) line += ' ';
    spaceDue = false;
    appendUtf8(line, next);
  }
  return line;
}

}  // namespace relata
