#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "explain/localisation/loose_ends.h"
#include "explain/localisation/test_evidence.h"

namespace relata::explain {

/// A region that may hold the fault.
struct Suspect {
  struct Clue {
    double weight = 0;
    /// The goal that it points at, if any.
    Span span = {};
    /// Completes "the clause is suspect:".
    std::string reason = {};
  };

  std::size_t region = 0;
  /// The sum of its clues' weights.
  double score = 0;
  /// The weightiest first.
  std::vector<Clue> clues = {};
  bool runsInFailingTest = false;
  /// Those that it names too seldom.
  std::vector<const core::Binding*> looseVariables = {};
};

/// Every region of the user's that the failing test `tests[focus]` can reach, the likeliest first.
/// It takes the failing tests to have one cause.
std::vector<Suspect> rankSuspects(const CodeMap& map, std::span<const TestEvidence> tests,
                                  std::size_t focus, std::span<const Diagnostic> diagnostics);

}  // namespace relata::explain
