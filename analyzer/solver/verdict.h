#pragma once

#include <string>

#include "solver/scheme/interpreter.h"
#include "solver/solver.h"

/// Evaluates the parts of one test, each time on a new budget. `thunks` are those of
/// `Interpreter::Delegate::runTest`.
namespace relata::solver {

/// Empty without one, and when evaluating it fails.
std::string titleOf(Interpreter& interpreter, const core::Test& test, RootedValues& thunks);

/// All of the result but its title and its engine.
TestResult judge(Interpreter& interpreter, const core::Test& test, RootedValues& thunks);

/// What a test of this style is shown to expect; empty when that is a value.
std::string_view expectationOf(core::Test::Style style);

/// The result of a test that its harness passes over.
TestResult disabledResult(const Span& test);

}  // namespace relata::solver
