#pragma once

#include <cstddef>
#include <string_view>

namespace relata::host {

/// Whether a file's name fits a pattern with `*`, `?`, `[...]` and `\` escapes. As in Git, it
/// compares bytes, and ignores case only in ASCII.
bool wildcardMatches(std::string_view pattern, std::string_view name, bool ignoreCase);

/// Whether `items` fit `pattern`, in which a star stands for any run of items, and any other
/// element for one item that it `accepts`. Backtracks only to the latest star, which is enough and
/// keeps the work polynomial.
template <class Pattern, class Items, class IsStar, class Accepts>
bool sequenceMatches(const Pattern& pattern, const Items& items, IsStar isStar, Accepts accepts) {
  std::size_t next = 0;
  std::size_t retryNext = 0;
  std::size_t retryAt = 0;
  for (std::size_t at = 0; at < items.size();) {
    const bool patternLeft = next < pattern.size();
    if (patternLeft && isStar(pattern[next])) {
      retryNext = ++next;
      retryAt = at;
    } else if (patternLeft && accepts(pattern[next], items[at])) {
      ++next;
      ++at;
    } else if (retryNext > 0) {
      next = retryNext;
      at = ++retryAt;
    } else {
      return false;
    }
  }
  return next == pattern.size();
}

}  // namespace relata::host
