#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "syntax/datum.h"

namespace relata::expand {

/// A hash that is the same on every system and in every release, since known.cpp stores some.
class Fingerprint {
 public:
  void add(std::uint64_t number);
  void add(std::string_view text);
  std::uint64_t value() const { return state_; }

 private:
  std::uint64_t state_ = 0;
};

/// What is left of a top-level form without its layout, its comments and its local names.
struct FormDigest {
  std::uint64_t fingerprint = 0;
  /// The names that it takes from outside, in order of appearance, with repeats.
  std::vector<Symbol> freeNames;
};

/// Reads the text and expands nothing, so that a change to the expander changes no fingerprint.
/// A name that an unfamiliar macro binds counts as free.
FormDigest digestOf(const Datum& form);

}  // namespace relata::expand
