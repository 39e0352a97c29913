#include "cli/escape.h"

#include <clocale>
#include <cwchar>

#include "base/printable.h"
#include "base/text.h"

namespace relata::cli {
namespace {

int characterWidth(char32_t character) {
  if (character < 0x300) return 1;
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", locale_t());
  const locale_t before = uselocale(unicode);
  const int width = wcwidth(static_cast<wchar_t>(character));
  uselocale(before);
  return width < 0 ? 1 : width;
}

}  // namespace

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
