#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "expand/core/program.h"

namespace relata::analysis {
class Analysis;
}

namespace relata::rules {

struct CheckOptions {
  /// Every incomplete query is an error.
  bool strict = false;
  /// By rule name. An empty value turns the rule off.
  std::map<std::string, std::optional<Severity>, std::less<>> severities = {};
};

/// False for plain Scheme, a miniKanren implementation and a REPL transcript. Of these, `check`
/// remarks only on the last.
bool getsDiagnostics(const Program& program);

/// The diagnostics of the program's entry file, by position and then by rule: one a fault, less
/// those that an `ignore` directive covers. A form that the reader repaired gets only its syntax
/// error. Spans live as long as `program`. The fixes are proposals, which fix.h checks on request.
std::vector<Diagnostic> check(const Program& program, const analysis::Analysis& analysis,
                              const CheckOptions& options = {});

/// The same, for a caller with no other use for the analysis.
std::vector<Diagnostic> check(const Program& program, const CheckOptions& options = {});

}  // namespace relata::rules
