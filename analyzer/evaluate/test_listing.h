#pragma once

#include <string>
#include <vector>

#include "evaluate/evaluate.h"

/// The tests that a form has, found without running it. Each is a skipped result that lacks its
/// cause.
namespace relata::evaluate {

/// Those in its expansion, and those in code that cannot be read: a use of a built-in test's name,
/// or an unknown form that is handed a query.
std::vector<TestResult> testsIn(const Program& program, const core::Expr& form);
/// The same, or without any, the tests in the procedures that it calls.
std::vector<TestResult> testsBehind(const Program& program, const core::Expr& form);

/// The string that comes first among the arguments of `test`; else empty.
std::string writtenTitleOf(const Datum& test);

}  // namespace relata::evaluate
