#include "platform/unicode.h"

#include <algorithm>
#include <utility>

#include "platform/windows/win32.h"

namespace relata::platform {
namespace {

/// The system classifies single UTF-16 units, so it knows nothing of the characters past these.
constexpr char32_t firstPaired = 0x10000;

bool hasType(char32_t character, DWORD table, WORD type) {
  const auto unit = static_cast<wchar_t>(character);
  WORD types = 0;
  return character < firstPaired && GetStringTypeW(table, &unit, 1, &types) != 0 &&
         (types & type) != 0;
}

char32_t inCase(char32_t character, DWORD wanted) {
  const auto unit = static_cast<wchar_t>(character);
  wchar_t mapped = 0;
  return character < firstPaired &&
                 LCMapStringW(LOCALE_INVARIANT, wanted, &unit, 1, &mapped, 1) == 1
             ? mapped
             : character;
}

}  // namespace

char32_t upperCaseOf(char32_t character) { return inCase(character, LCMAP_UPPERCASE); }
char32_t lowerCaseOf(char32_t character) { return inCase(character, LCMAP_LOWERCASE); }
bool isAlphabetic(char32_t character) { return hasType(character, CT_CTYPE1, C1_ALPHA); }
bool isWhiteSpace(char32_t character) { return hasType(character, CT_CTYPE1, C1_SPACE); }
bool isUpperCase(char32_t character) { return hasType(character, CT_CTYPE1, C1_UPPER); }
bool isLowerCase(char32_t character) { return hasType(character, CT_CTYPE1, C1_LOWER); }

int columnsFilledBy(char32_t character) {
  if (character < 0x300) return 1;
  if (hasType(character, CT_CTYPE3, C3_NONSPACING)) return 0;
  // The blocks of East Asian writing and of emoji.
  constexpr std::pair<char32_t, char32_t> wide[] = {
      {0x1100, 0x115F},   {0x2E80, 0xA4CF},   {0xAC00, 0xD7A3},  {0xF900, 0xFAFF},
      {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},  {0x1F300, 0x1F64F},
      {0x1F680, 0x1F6FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD}};
  const auto holds = [&](const auto& block) {
    return block.first <= character && character <= block.second;
  };
  return std::ranges::any_of(wide, holds) ? 2 : 1;
}

}  // namespace relata::platform
