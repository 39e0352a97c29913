#pragma once

#include <cstdint>
#include <vector>

#include "explain/code_map.h"

namespace relata::explain {

/// A sign that something has been left out of a region. Right programs have them too.
struct LooseEnd {
  enum class Kind : std::uint8_t {
    LoneVariable,     ///< made by `fresh`, and named once at most
    UnusedParameter,  ///< named nowhere in a clause, nor outside its choice
    LoneClause,       ///< a choice of one
  };

  Kind kind;
  std::size_t region;
  const core::Binding* variable = nullptr;
};

/// In one top-level form.
std::vector<LooseEnd> looseEndsIn(const core::Expr& form, const CodeMap& map);

}  // namespace relata::explain
