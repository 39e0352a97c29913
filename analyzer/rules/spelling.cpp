#include "rules/spelling.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>

namespace relata::rules {
namespace {

constexpr std::size_t longestSpelling = 64;

/// Insertions, deletions, substitutions and swaps of neighbours; `bound` when it is no less.
std::size_t editDistance(std::string_view from, std::string_view to, std::size_t bound) {
  using Row = std::array<std::uint8_t, longestSpelling + 1>;
  std::array<Row, 3> rows{};
  std::iota(rows[0].begin(), rows[0].end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    Row& row = rows[i % 3];
    const Row& above = rows[(i + 2) % 3];
    const Row& twoAbove = rows[(i + 1) % 3];
    row[0] = static_cast<std::uint8_t>(i);
    std::uint8_t least = row[0];
    for (std::size_t j = 1; j <= to.size(); ++j) {
      int cost =
          std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (from[i - 1] != to[j - 1])});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        cost = std::min(cost, twoAbove[j - 2] + 1);
      }
      row[j] = static_cast<std::uint8_t>(cost);
      least = std::min(least, row[j]);
    }
    if (least >= bound) return bound;
  }
  return rows[from.size() % 3][to.size()];
}

}  // namespace

SpellingMatch::SpellingMatch(std::string_view word)
    : word_(word),
      bound_(word.size() > longestSpelling ? 0
                                           : std::clamp<std::size_t>(word.size() / 4, 1, 3) + 1) {}

bool SpellingMatch::offer(std::string_view name) {
  const std::size_t gap = std::max(name.size(), word_.size()) - std::min(name.size(), word_.size());
  if (gap >= bound_ || name.size() > longestSpelling || name == word_) return false;
  const std::size_t distance = editDistance(word_, name, bound_);
  // Any two names of one letter are one edit apart, and have nothing in common.
  if (distance >= bound_ || distance >= std::max(name.size(), word_.size())) return false;
  best_ = name;
  bound_ = distance;
  return true;
}

}  // namespace relata::rules
