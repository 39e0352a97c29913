#pragma once

#include <memory>

#include "expand/core/evaluation.h"
#include "expand/core/program.h"

namespace relata::scheme {

class Interpreter;

/// For `ExpandOptions::makeMacroEvaluator`. Macros get a heap of their own, and no output.
std::unique_ptr<MacroEvaluator> makeMacroEvaluator(const Program& program,
                                                   SyntaxEnvironment& environment);

/// Gives a run of a program `eval` and syntax objects, if the program has an environment for them.
void connectToExpander(Interpreter& interpreter);

}  // namespace relata::scheme
