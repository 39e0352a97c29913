#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "expand/core/program.h"

namespace relata::analysis {
class Analysis;
}

namespace relata::rules {

struct Context;
struct SemanticIndex;

/// All there is to one rule. Each is a constant in a file of its own, under syntactic/, types/ or
/// flow/.
struct Rule {
  std::string_view name;
  Severity severity = Severity::Error;
  /// One sentence.
  std::string_view summary;
  /// Markdown paragraphs: why it matters, when the rule keeps silent, and what its fix does.
  std::string_view explanation;
  /// A whole program, saved as example.scm, that gets this rule.
  std::string_view bad;
  /// The same program mended. It gets no error, no warning and nothing from this rule.
  std::string_view good;
  void (*check)(Context& context) = nullptr;
  /// The code then says something other than what was meant, so the flow warnings about it would
  /// only repeat this fault.
  bool changesMeaning = false;
};

/// What a rule looks at, and where it reports.
struct Context {
  const Program& program;
  const analysis::Analysis& analysis;
  /// What one walk over the entry's code found.
  const SemanticIndex& semanticIndex;
  /// Every incomplete query is an error.
  bool strict = false;

  const Rule* rule = nullptr;
  std::vector<Diagnostic> found = {};

  /// Adds a diagnostic of the current rule, to which the caller may add notes and fixes until the
  /// next report. One outside the entry file is dropped later, as is a second one at a span.
  Diagnostic& report(Span span, std::string message) {
    found.push_back({std::string(rule->name), rule->severity, span, std::move(message)});
    return found.back();
  }
};

}  // namespace relata::rules
