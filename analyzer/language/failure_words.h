#pragma once

#include <algorithm>
#include <string_view>

namespace relata {

/// Whether text that a test harness shows speaks of a failure. Nothing else is read from words, and
/// docs/language.md lists them.
inline bool speaksOfFailure(std::string_view text) {
  constexpr std::string_view words[] = {"fail",   "error", "wrong", "mismatch", "incorrect",
                                        "not ok", "✗",     "✘",     "❌"};
  const auto isSameLetter = [](char given, char lower) {
    return (given >= 'A' && given <= 'Z' ? given - 'A' + 'a' : given) == lower;
  };
  return std::ranges::any_of(words, [&](std::string_view word) {
    return std::search(text.begin(), text.end(), word.begin(), word.end(), isSameLetter) !=
           text.end();
  });
}

}  // namespace relata
