#pragma once

#include <memory>

#include "expand/core/program.h"
#include "relations/model.h"

namespace relata::relations {

/// Finds every relation and query, in time linear in the program. What it cannot see through
/// becomes an opaque goal or a host term. Where that cannot be linear, the model is abandoned.
std::unique_ptr<const Model> lowerProgram(const Program& program);

}  // namespace relata::relations
