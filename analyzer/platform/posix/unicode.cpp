#include "platform/unicode.h"

#include <clocale>
#include <cwchar>
#include <cwctype>
#include <initializer_list>
#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace relata::platform {
namespace {

locale_t unicodeLocale() {
  static const auto locale = [] {
    // macOS and older glibc lack the first.
    for (const char* name : {"C.UTF-8", "en_US.UTF-8"}) {
      if (const auto found = newlocale(LC_CTYPE_MASK, name, nullptr)) return found;
    }
    return newlocale(LC_CTYPE_MASK, "C", nullptr);
  }();
  return locale;
}

}  // namespace

char32_t upperCaseOf(char32_t character) { return towupper_l(character, unicodeLocale()); }
char32_t lowerCaseOf(char32_t character) { return towlower_l(character, unicodeLocale()); }
bool isAlphabetic(char32_t character) { return iswalpha_l(character, unicodeLocale()) != 0; }
bool isWhiteSpace(char32_t character) { return iswspace_l(character, unicodeLocale()) != 0; }
bool isUpperCase(char32_t character) { return iswupper_l(character, unicodeLocale()) != 0; }
bool isLowerCase(char32_t character) { return iswlower_l(character, unicodeLocale()) != 0; }

int columnsFilledBy(char32_t character) {
  if (character < 0x300) return 1;
  const auto before = uselocale(unicodeLocale());
  const int width = wcwidth(static_cast<wchar_t>(character));
  uselocale(before);
  return width < 0 ? 1 : width;
}

}  // namespace relata::platform
