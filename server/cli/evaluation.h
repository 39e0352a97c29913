#pragma once

#include <set>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/console.h"
#include "expand/core/program.h"
#include "solver/solver.h"

/// What the commands that evaluate code have in common.
namespace relata::cli {

solver::Options solverOptions(const ParsedArguments& request);

/// The forms of `ExpandOptions::query`. Throws `UsageError` unless there are some, and all are
/// queries.
std::vector<const core::Run*> givenQueries(const Program& program);

/// Tells what stands between programs and exact results, each thing once.
class Caveats {
 public:
  explicit Caveats(Output& output) : output_(output) {}

  /// Prints the faults in the program's text and imports, and whether its dialect is inexact.
  /// `Found` when any of them is an error.
  Status report(const Program& program);

 private:
  Output& output_;
  std::set<std::string> told_;
};

/// A malformed form is among the caveats, and a definition that Relata cannot evaluate is told of
/// by each query that needs it.
bool isToldElsewhere(const TopLevelForm& form, const solver::Ending& ending);

/// Prints why `form` did not complete, or the remark on one that did. Often that is nothing.
void printEnding(Output& output, const Span& form, const solver::Ending& ending);

}  // namespace relata::cli
