#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "solver/debug/shown_goal.h"
#include "solver/solver.h"

namespace relata::debug {

/// Such as `no answer`, `1 answer` and `2 answers`.
std::string answersInWords(std::uint64_t count);

/// Such as "`x` is 1, `y` is unbound"; empty for none.
std::string valuesInWords(const std::vector<solver::ShownValue>& values);

/// The goal, and then ", where" and its values if it has any.
std::string goalInWords(const solver::ShownGoal& goal);

/// Completes "The query ..." for one that ends in an error or cannot be run.
std::string faultInWords(const solver::Ending& ending);

}  // namespace relata::debug
