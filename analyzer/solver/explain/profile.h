#pragma once

#include <cstdint>
#include <vector>

#include "base/diagnostic.h"
#include "solver/scheme/interpreter.h"

namespace relata::solver {

/// Where the steps go: the calls that a sample of the search makes most often, the commonest first.
/// `query` is a goal whose form is a `run`.
std::vector<Note> profileCalls(Interpreter& interpreter, Value query, std::uint64_t mostSteps);

}  // namespace relata::solver
