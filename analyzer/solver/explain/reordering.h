#pragma once

#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "expand/core/program.h"

namespace relata::solver {

/// The changes of goal order with which an endless query is proved to end, a note for each
/// conjunction. Empty when the analysis finds none.
std::vector<Note> findEndingOrder(const Program& program, const core::Run& query, Budget& budget);

}  // namespace relata::solver
