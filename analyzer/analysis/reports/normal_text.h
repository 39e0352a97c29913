#pragma once

#include <string>
#include <vector>

#include "analysis/planning/branches.h"
#include "relations/print.h"

namespace relata::analysis {

/// A normal form as one goal, whose first line starts at `column`. Lines end in LF.
std::string writeNormalForm(const NormalForm& form, relations::GoalPrinter& printer,
                            std::size_t column);
/// The same from the texts of its variables and of each conjunction's goals.
std::string layOutNormalForm(const std::vector<std::string>& variables,
                             const std::vector<std::vector<std::string>>& conjunctions,
                             std::size_t column);

}  // namespace relata::analysis
