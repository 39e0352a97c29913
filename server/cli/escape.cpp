#include "cli/escape.h"

#include <algorithm>
#include <clocale>
#include <cwchar>

#include "base/text.h"

namespace relata::cli {
namespace {

bool actsOnTerminal(char32_t character) {
  return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
         (character >= 0x2028 && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069) || character == 0xFFFE || character == 0xFFFF;
}

/// A sequence is valid when it is the one spelling of a Unicode scalar value.
bool isSpelledAs(char32_t character, std::string_view bytes) {
  if (character > 0x10FFFF || (character >= 0xD800 && character < 0xE000)) return false;
  std::string spelling;
  appendUtf8(spelling, character);
  return spelling == bytes;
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
    const char32_t character = takeCodePoint(rest);
    const std::string_view bytes = text.substr(0, text.size() - rest.size());
    if (!isSpelledAs(character, bytes)) {
      escaped += format("\\x{:x};", static_cast<unsigned char>(text.front()));
      rest = text.substr(1);
    } else if (actsOnTerminal(character) && kept.find(bytes) == std::string_view::npos) {
      escaped += format("\\x{:x};", static_cast<unsigned>(character));
    } else {
      escaped += bytes;
    }
    text = rest;
  }
}

int characterWidth(char32_t character) {
  if (character < 0x300) return 1;
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", locale_t());
  const locale_t before = uselocale(unicode);
  const int width = wcwidth(static_cast<wchar_t>(character));
  uselocale(before);
  return width < 0 ? 1 : width;
}

}  // namespace

std::string printable(std::string_view text) { return escapeControls(text, "\t"); }

std::string printableLines(std::string_view text) { return escapeControls(text, "\t\n"); }

std::string xmlText(std::string_view text) {
  // Line feeds and brackets are escaped for the sake of a CI runner that is shown the report.
  constexpr std::string_view special = "<>&\"\n\t[";
  std::string escaped;
  for (const char byte : printableLines(text)) {
    if (special.find(byte) == std::string_view::npos) {
      escaped += byte;
    } else {
      escaped += format("&#{};", static_cast<int>(byte));
    }
  }
  return escaped;
}

std::size_t displayWidth(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += static_cast<std::size_t>(characterWidth(takeCodePoint(text)));
  return width;
}

}  // namespace relata::cli
