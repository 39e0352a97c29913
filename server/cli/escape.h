#pragma once

#include <cstddef>
#include <string>
#include <string_view>

/// Makes users' text safe for each place that it is printed in. Any bytes may be given.
namespace relata::cli {

/// On one line, with `\xHH;` for each control character, text-direction override and byte that is
/// not UTF-8. Tabs stay.
std::string printable(std::string_view text);

/// The same, but line feeds stay too.
std::string printableLines(std::string_view text);

/// For XML content and attribute values.
std::string xmlText(std::string_view text);

/// The terminal columns that valid, printable text takes.
std::size_t displayWidth(std::string_view text);

}  // namespace relata::cli
