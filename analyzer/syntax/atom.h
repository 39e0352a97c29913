#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/symbol.h"

/// The values that tokens spell. Each function takes a whole token of its kind.
namespace relata {

/// Resolves `|a b|`, `\(` and `\x41;`.
Symbol symbolSpelled(std::string_view spelling);

/// With the letters of ASCII in lower case.
Symbol foldedCase(Symbol name);

/// The head of the list that a prefix abbreviates; absent for `#&` and `#0=`.
Symbol headOfPrefix(std::string_view prefix);
/// The inverse; empty for a head that has no prefix.
std::string_view prefixOfHead(Symbol head);

/// Absent unless the number is written as an exact integer, and fits.
std::optional<std::int64_t> integerSpelled(std::string_view spelling);

/// Absent for a name that no character has.
std::optional<char32_t> characterSpelled(std::string_view spelling);

/// The name that Chez Scheme and Racket both read for a character; empty when there is none.
std::string_view nameOfCharacter(char32_t codePoint);

struct StringContents {
  std::string text;
  /// The first escape that means nothing, as a view into the spelling; empty when all do.
  std::string_view badEscape = {};
};

/// Resolves escapes, and makes every line end LF. `body` is what lies between the quotes.
/// In Racket, `\x` takes at most two digits and no semicolon.
StringContents stringSpelled(std::string_view body, bool racket);

/// The lines between the first and the last of `#<<END ... END`.
std::string hereStringSpelled(std::string_view spelling);

}  // namespace relata
