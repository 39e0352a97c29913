#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rules/check.h"

namespace relata::testing_support {

/// One program of a file in cases/, which is named after its rule:
///
///     ;; === title              starts a case; "[strict]" in the title turns that option on
///     (code) ; expect: RULE "part of the message", RULE
///     ;; --- file NAME          a file beside the program
///     ;; --- safely fixed       the program after the safe fixes
///     ;; --- fixed              the program after all fixes
///
/// Each error, each warning and each diagnostic of the file's own rule needs an `expect` on the
/// line where it starts.
struct RuleCase {
  struct Expectation {
    std::uint32_t line = 0;
    std::string rule;
    std::string phrase;
  };
  std::string title;
  /// Without the `expect` comments.
  std::string text = {};
  std::vector<Expectation> expected = {};
  std::map<std::string, std::string> neighbours = {};
  std::optional<std::string> safelyFixed = {};
  std::optional<std::string> fixed = {};
  rules::CheckOptions options = {};
};

std::string readText(const std::string& path);
std::vector<RuleCase> parseRuleCases(const std::string& text);

/// Checks the diagnostics and the fixed texts, in LF and in CRLF, and that each fix on offer
/// leaves a file that reads, with its comments.
void verify(const RuleCase& ruleCase, const std::string& rule);

/// One "LINE: RULE: MESSAGE" line a diagnostic.
std::string listing(const std::vector<Diagnostic>& diagnostics);

}  // namespace relata::testing_support
