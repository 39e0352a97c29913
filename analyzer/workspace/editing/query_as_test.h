#pragma once

#include <string>

#include "evaluate/evaluate.h"
#include "expand/core/program.h"

namespace relata::workspace {

/// A test that expects the answers in `result`, in the form of the file's last test. The query's
/// count is changed so that it ends with them. Empty when no such test can be written.
std::string queryAsTest(const Program& program, const core::Run& query,
                        const evaluate::QueryResult& result);

}  // namespace relata::workspace
