#pragma once

#include <cstdint>
#include <vector>

#include "analysis/types/patterns.h"

namespace relata::analysis::types {

/// One place that disagrees with the rest of the program, and what was probably meant there.
struct Slip {
  enum class Kind : std::uint8_t {
    MistypedTag,     ///< the symbol `at` is meant to be `model`
    UnmatchedTag,    ///< nothing is the counterpart of the symbol `at`, unless `model` is
    FieldCount,      ///< the list `at` is meant to be as long as `model`
    Dot,             ///< the list `at` has a dot too many or too few
    ItemForList,     ///< `at` is meant to be in a list
    SwappedTerms,    ///< `at` and `model` are meant to change places
    WholeRecursion,  ///< the argument `at` is meant to be `model`, a part of it
  };
  Kind kind = Kind::MistypedTag;
  PatternId at = 0;
  PatternId model = none;
  /// The terms that it disagrees with.
  std::vector<PatternId> against = {};
  /// Other places at which one edit would settle the matter about as well.
  std::vector<PatternId> rivals = {};
  /// Working code has been known to look like this.
  bool isDoubtful = false;
};

}  // namespace relata::analysis::types
