#pragma once

#include <optional>
#include <string_view>

namespace relata::workspace {

/// How far `name` is from what the user typed, whatever the case of its letters: 0 when it is just
/// that, then a prefix, a part, and scattered letters. Nothing when those are not all in it, in
/// order.
std::optional<int> distanceOf(std::string_view typed, std::string_view name);

}  // namespace relata::workspace
