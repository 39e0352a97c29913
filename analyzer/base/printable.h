#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

/// Makes any bytes safe to show to a person.
namespace relata {

/// On one line, with `\xHH;` for each control character, text-direction override and byte that is
/// not UTF-8. Tabs stay.
std::string printable(std::string_view text);

/// The same, but line feeds stay too.
std::string printableLines(std::string_view text);

/// `printableLines`, with each of the ASCII characters in `special` written as `spelling` formats
/// its code.
std::string printableWithEscapes(std::string_view text, std::string_view special,
                                 fmt::format_string<int> spelling);

}  // namespace relata
