#pragma once

#include <string>

#include "analysis/branches.h"
#include "relations/print.h"

namespace relata::analysis {

/// A normal form as one goal, whose first line starts at `column`. Lines end in LF.
std::string writeNormalForm(const NormalForm& form, relations::Printer& printer,
                            std::size_t column);

}  // namespace relata::analysis
