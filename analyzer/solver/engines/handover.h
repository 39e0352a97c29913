#pragma once

#include "solver/solver.h"

namespace relata::solver {

/// Carries out `selection` on the native engine, for a program with a known implementation. Each
/// form that turns out to reach into that implementation, which the solver has no part of, is
/// evaluated on the imported engine instead. After one that may have changed it, all the rest are.
/// Throws `BudgetExhausted` when cancelled.
void evaluateWithHandover(const Program& program, const Selection& selection,
                          const Options& options, Listener& listener);

}  // namespace relata::solver
