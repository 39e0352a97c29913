#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "analysis/types/inference.h"

namespace relata::analysis::types {

/// An inferred type before it has a name: what a class comes to once sample data is generalised and
/// equal classes are one.
struct Draft {
  struct Alternative {
    Form form;
    /// The drafts of the form's parts.
    std::vector<std::uint32_t> parts = {};
  };
  /// Set for a built-in or a declared type, which then has no alternatives here.
  TypeId known = none;
  /// In the order of the text.
  std::vector<Alternative> alternatives = {};
  /// Some relation's callers all share it.
  bool isShared = false;
};

struct Drafts {
  Drafts(const Patterns& patterns, const Classes& classes);

  /// Adding one leaves the others in place.
  std::deque<Draft> drafts;
  /// By class.
  std::vector<std::uint32_t> draftOf;
};

}  // namespace relata::analysis::types
