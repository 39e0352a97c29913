#pragma once

#include <optional>

#include "base/diagnostic.h"
#include "expand/core/program.h"

namespace relata::workspace {

/// Moves the selected goals into a new relation above their top-level form, and calls it with the
/// variables that they use. Nothing unless the selection is a run of whole goals that can move.
std::optional<Fix> extractRelation(const Program& program, const Span& selection);

}  // namespace relata::workspace
