#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "expand/core/program.h"

namespace relata::solver {

/// The index in `program.forms` of the form that holds `expr`.
std::optional<std::size_t> formHolding(const Program& program, const core::Expr& expr);

/// Whether `expr` uses a local variable that is bound outside it.
bool hasFreeVariables(const core::Expr& expr);

/// The forms before `end` that evaluating `expr` depends on, in order: the definitions that it
/// reaches, and when it reads anything that can be changed, whatever may have changed it.
std::vector<std::size_t> formsNeededBy(const Program& program, const core::Expr& expr,
                                       std::size_t end);

}  // namespace relata::solver
