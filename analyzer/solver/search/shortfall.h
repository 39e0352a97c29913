#pragma once

#include <cstdint>

#include "expand/core/core.h"

namespace relata::solver {

/// What a `project` lacked of the values that it computes with.
struct Shortfall {
  enum class Extent : std::uint8_t {
    None,
    Part,   ///< a value had a variable in it
    Whole,  ///< a value was a variable
  };
  Extent extent = Extent::None;
  const core::Expr* project = nullptr;

  explicit operator bool() const { return extent != Extent::None; }
};

}  // namespace relata::solver
