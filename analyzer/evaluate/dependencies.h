#pragma once

#include <cstddef>
#include <vector>

#include "expand/core/program.h"

namespace relata::evaluate {

/// Whether the value of `query` is the value of `form`.
bool givesValueOf(const core::Expr& form, const core::Run& query);

/// How to evaluate an expression that stands anywhere in a program.
struct Approach {
  /// The expression, or its top-level form when it needs the variables around it.
  const core::Expr* start = nullptr;
  /// The forms from here on are made too late for it.
  std::size_t end = 0;
};

Approach approachTo(const Program& program, const core::Expr& target);

/// The forms before `end` that evaluating `expr` depends on, in order: the definitions that it
/// reaches, and when it reads anything that can be changed, whatever may have changed it.
std::vector<std::size_t> formsNeededBy(const Program& program, const core::Expr& expr,
                                       std::size_t end);

}  // namespace relata::evaluate
