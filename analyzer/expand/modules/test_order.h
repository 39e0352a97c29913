#pragma once

#include <vector>

#include "expand/forms/expander.h"

namespace relata::expand {

/// The expanded top-level `forms`, in the order in which the test frameworks run them.
///
/// - A check of test-engine waits for the next `(test)`, or else for the end.
/// - If the program calls `run-tests` nowhere, calls are added to start the suites and the
///   procedures that nothing refers to, as the user or a course's grader would at a prompt.
///
/// What is moved to the end or added counts as part of the submodule `test`.
std::vector<Pending*> inOrderOfTests(Expander& expander, const std::vector<Pending*>& forms);

}  // namespace relata::expand
