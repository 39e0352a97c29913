#pragma once

#include <memory>
#include <string_view>

#include "analysis/analysis.h"
#include "analysis/reports/reports.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/inputs.h"
#include "expand/core/program.h"

namespace relata::cli {

/// The one file that a command looks into.
struct Inspected {
  Input input;
  std::shared_ptr<const Program> program;
  std::shared_ptr<const analysis::Analysis> analysis;
  /// `Found` when its text has an error.
  Status status = Status::Clean;
};

/// Reads and analyses `request.file`, and prints the faults in its text.
Inspected inspectFile(const ParsedArguments& request, Console& console);

/// The relation of that name, or the innermost relation or query on the line of that number.
/// Throws `UsageError` when there is none.
analysis::RelationRef findTarget(const Inspected& file, std::string_view nameOrLine);

/// The innermost query on the line of that number. Throws `UsageError` when there is none.
const core::Run& findQuery(const Program& program, std::string_view line);

}  // namespace relata::cli
