#include "workspace/navigation/matching.h"

#include <algorithm>
#include <cctype>

namespace relata::workspace {

std::optional<int> distanceOf(std::string_view typed, std::string_view name) {
  const auto isSame = [](unsigned char left, unsigned char right) {
    return std::tolower(left) == std::tolower(right);
  };
  if (typed.empty()) return 1;
  const auto* found = std::search(name.begin(), name.end(), typed.begin(), typed.end(), isSame);
  if (found != name.end()) return found != name.begin() ? 2 : name.size() > typed.size() ? 1 : 0;
  for (const char letter : name) {
    if (isSame(typed.front(), letter)) typed.remove_prefix(1);
    if (typed.empty()) return 3;
  }
  return std::nullopt;
}

}  // namespace relata::workspace
