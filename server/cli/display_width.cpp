#include "cli/display_width.h"

#include <clocale>
#include <cwchar>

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

std::size_t displayWidth(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += static_cast<std::size_t>(characterWidth(takeCodePoint(text)));
  return width;
}

}  // namespace relata::cli
