#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace relata::analysis::types {

/// How sure it is that a name one keystroke away from another is not a name of its own.
enum class Typo : std::uint8_t {
  None,
  Possible,      ///< as names of their own often differ: `inl` and `inr`, `let` and `let*`
  Likely,        ///< a letter is left out or put in, or is wrong inside a long word
  Unmistakable,  ///< a character is doubled, or two have changed places
};

Typo typoBetween(std::string_view written, std::string_view meant);
/// The names for which `written` would be an unmistakable typo.
std::vector<std::string> correctionsOf(std::string_view written);
/// Of two names of which either may be the typo, whether it is rather the first. A letter is more
/// often left out than put in.
bool isLikelierTypo(std::string_view one, std::string_view other);

}  // namespace relata::analysis::types
