#pragma once

#include <chrono>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "evaluate/evaluate.h"
#include "rules/check.h"

/// Puts what the solver finds out about a query or a test into words.
namespace relata::explain {

struct Remark {
  /// In no file for one that is about no single place.
  Span span = {};
  std::string message = {};
  /// Set for a line of a tree or a list, which needs no excerpt of the source: its indentation.
  std::optional<std::uint32_t> depth = {};
};

/// Plain text, with the user's names in backticks.
struct Explanation {
  /// How the query or the test ended in the dialect's own search.
  Outcome outcome = Outcome::Finished;
  /// One or two sentences.
  std::string summary = {};
  /// In the order in which to read them.
  std::vector<Remark> notes = {};
  std::vector<Fix> fixes = {};
  /// For the explanation of a test.
  std::optional<bool> testPasses = {};
};

/// A program, and how to expand another version of it.
struct Subject {
  const Program& program;
  /// Without them, no edit is tried and only the entry file is checked.
  const FileSystem* files = nullptr;
  ExpandOptions expand = {};
  rules::CheckOptions check = {};
};

/// Each of these is a second at most, so that an explanation comes at once.
constexpr std::uint64_t stepsForProof = 4'000'000;
constexpr std::uint64_t stepsForTracing = 100'000'000;
constexpr std::uint64_t goalsForSample = 30'000;

/// One allowance for work in several parts, each of which evaluates anew.
class SharedAllowance {
 public:
  explicit SharedAllowance(Allowance whole) : whole_(std::move(whole)) {}

  /// For the native solver, with one of `parts` of the time that is left.
  evaluate::Options share(
      int parts, std::uint64_t mostSteps = std::numeric_limits<std::uint64_t>::max()) const;
  bool isSpent() const;
  const Allowance& whole() const { return whole_; }

 private:
  std::chrono::milliseconds timeLeft() const;

  Allowance whole_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace relata::explain
