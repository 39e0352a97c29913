#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "evaluate/evaluate.h"
#include "trace/shown_goal.h"

namespace relata::explain {

/// Such as `no answer`, `1 answer` and `2 answers`.
std::string answersInWords(std::uint64_t count);

/// Such as "`x` is 1, `y` is unbound"; empty for none.
std::string valuesInWords(const std::vector<trace::ShownValue>& values);

/// The goal, and then ", where" and its values if it has any.
std::string goalInWords(const trace::ShownGoal& goal);

/// Completes "The query ..." for one that ends in an error or cannot be run.
std::string faultInWords(const Ending& ending);

}  // namespace relata::explain
