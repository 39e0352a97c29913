#include "base/printable.h"

#include <algorithm>

#include "base/text.h"

namespace relata {
namespace {

bool actsOnTerminal(char32_t character) {
  return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
         (character >= 0x2028 && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069) || character == 0xFFFE || character == 0xFFFF;
}

std::string escapeControls(std::string_view text, std::string_view kept) {
  const auto isPlain = [](char byte) { return byte >= ' ' && byte < '\x7F'; };
  std::string escaped;
  escaped.reserve(text.size());
  while (true) {
    const auto plain =
        static_cast<std::size_t>(std::ranges::find_if_not(text, isPlain) - text.begin());
    escaped += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return escaped;

    std::string_view rest = text;
    const std::optional<char32_t> character = takeValidCodePoint(rest);
    const std::string_view bytes = text.substr(0, text.size() - rest.size());
    if (!character) {
      escaped += format("\\x{:x};", static_cast<unsigned char>(text.front()));
      rest = text.substr(1);
    } else if (actsOnTerminal(*character) && kept.find(bytes) == std::string_view::npos) {
      escaped += format("\\x{:x};", static_cast<unsigned>(*character));
    } else {
      escaped += bytes;
    }
    text = rest;
  }
}

}  // namespace

std::string printable(std::string_view text) { return escapeControls(text, "\t"); }

std::string printableLines(std::string_view text) { return escapeControls(text, "\t\n"); }

std::string printableWithEscapes(std::string_view text, std::string_view special,
                                 fmt::format_string<int> spelling) {
  std::string escaped;
  for (const char byte : printableLines(text)) {
    if (special.find(byte) == std::string_view::npos) {
      escaped += byte;
    } else {
      escaped += relata::format(spelling, static_cast<int>(byte));
    }
  }
  return escaped;
}

}  // namespace relata
