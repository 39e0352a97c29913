#pragma once

#include <string>

#include <optional>
#include "evaluate/evaluate.h"
#include "scheme/interpreter/interpreter.h"

/// Evaluates the parts of one test, each time on a new budget. `thunks` are those of
/// `Interpreter::Delegate::runTest`.
namespace relata::evaluate {

using namespace scheme;

/// Empty without one, and when evaluating it fails.
std::string titleOf(Interpreter& interpreter, const core::Test& test, RootedValues& thunks,
                    const Allowance& allowance);

/// All of the result but its title and its engine. A harness leaves its value in `thunks[2]`, and
/// its error in `raised`, for a handler of the user's.
TestResult judge(Interpreter& interpreter, const core::Test& test, RootedValues& thunks,
                 Allowance allowance, std::optional<Fault>* raised = nullptr);

/// What a test of this style is shown to expect; empty when that is a value.
std::string_view expectationOf(core::Test::Style style);

}  // namespace relata::evaluate
