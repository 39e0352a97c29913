#pragma once

#include <cstddef>
#include <string_view>

namespace relata::cli {

/// The terminal columns that valid, printable text takes.
std::size_t displayWidth(std::string_view text);

}  // namespace relata::cli
