#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "syntax/token.h"

namespace relata {

/// One closer to add or drop.
struct BracketEdit {
  /// The index of the token that the new closer follows, or of the closer to drop.
  std::size_t token = 0;
  bool adds = false;
};

/// Chooses where `missing` closers belong in one top-level form, and which `extra` ones do not,
/// so that its nesting agrees best with its indentation. Returns the edits in order.
/// The search spends `fuel`, a unit for each token that it looks at, and then returns fewer edits.
std::vector<BracketEdit> guessBracketEdits(std::span<const Token> form, std::string_view text,
                                           std::size_t missing, std::size_t extra,
                                           std::size_t& fuel);

}  // namespace relata
