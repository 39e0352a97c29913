#include "base/text.h"

#include <fmt/format.h>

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
