#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"

namespace relata::evaluate {

/// The result of a top-level form that is written as a test, in a harness that was not recognised
/// and so ran as it is. It is judged by how it ended and what it displayed. Absent for other forms.
/// `parts` are what it expands to.
std::optional<TestResult> observedTest(const Program& program, std::span<const TopLevelForm> parts,
                                       const Ending& ending, const std::string& output);

/// The tests of queries in such a harness that stand inside `form`, where they cannot be told apart
/// as it runs. `form` has completed, and displayed `output`, unless some of that was lost. A test
/// is skipped unless that shows it to have passed.
std::vector<TestResult> unwatchedTestsIn(const Program& program, const core::Expr& form,
                                         const std::optional<std::string>& output);

}  // namespace relata::evaluate
