#pragma once

#include <cstddef>
#include <string_view>

namespace relata::rules {

/// Finds which of the names offered to it a word was meant to be.
class SpellingMatch {
 public:
  explicit SpellingMatch(std::string_view word);

  /// True when `name` is near enough and nearer than every name offered before.
  bool offer(std::string_view name);
  /// Empty when no name was near enough.
  std::string_view best() const { return best_; }

 private:
  std::string_view word_;
  std::string_view best_;
  /// The distance that the next name must be below.
  std::size_t bound_;
};

}  // namespace relata::rules
