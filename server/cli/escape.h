#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace relata::cli {

/// For XML content and attribute values. Any bytes may be given.
std::string xmlText(std::string_view text);

/// The terminal columns that valid, printable text takes.
std::size_t displayWidth(std::string_view text);

}  // namespace relata::cli
