#pragma once

#include <set>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/console.h"
#include "evaluate/evaluate.h"
#include "expand/core/program.h"

/// What the commands that evaluate code have in common.
namespace relata::cli {

/// Throws `UsageError` for options that exclude each other.
evaluate::Options solverOptions(const ParsedArguments& request);

/// The forms of `ExpandOptions::query`. Throws `UsageError` unless there are some, and all are
/// queries.
std::vector<const core::Run*> givenQueries(const Program& program);

/// Tells what stands between programs and exact results, each thing once.
class Caveats {
 public:
  explicit Caveats(Output& output) : output_(output) {}

  /// Prints the faults in the program's text and imports that stand in the way of `engine`, and
  /// whether that only models the miniKanren in use. `Found` when any of them is an error.
  Status report(const Program& program, evaluate::Engine engine = evaluate::Engine::Native);
  /// Says that a result of `program` came from `engine`, unless that is the native one and exact.
  void noteEngine(const Program& program, evaluate::Engine engine);
  void note(const std::string& text);
  /// Whether `form` is malformed, and that has been said.
  bool hasTold(const TopLevelForm& form) const;

 private:
  Output& output_;
  std::set<std::string> told_;
  evaluate::Engine engine_ = evaluate::Engine::Native;
};

/// What to do about a result that Relata could not give; empty when `engine` was the last resort.
std::string_view adviceAfter(evaluate::Engine engine);

/// Prints why `form` did not complete, or the remark on one that did. Often that is nothing.
void printEnding(Output& output, const Span& form, const Ending& ending);

}  // namespace relata::cli
