#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "trace/query.h"
#include "trace/shown_goal.h"

namespace relata::trace {

/// How one answer comes about: the user's calls and the clauses that they took.
struct Derivation {
  struct Inference {
    /// Null for a call.
    const core::Clause* clause = nullptr;
    /// The clause's place in its choice, from 1.
    std::uint32_t number = 0;
    /// The call with the values that it has in the answer, and as it was written.
    std::string instance = {};
    ShownGoal goal = {};
    /// The call or the clause that it is in.
    std::optional<std::size_t> parent = {};
  };

  /// A clause that was taken, in bundled code too, and the inference that shows it.
  struct Decision {
    std::uint32_t clause = 0;
    std::optional<std::size_t> inference = {};
  };

  std::string answer = {};
  /// In the order in which they ran, so parents come first.
  std::vector<Inference> inferences = {};
  std::vector<Decision> decisions = {};
};

struct Derivations {
  /// By the index of the answer, from 0.
  std::map<std::uint64_t, Derivation> byAnswer = {};
  /// How many answers the search went through.
  std::uint64_t answerCount = 0;
  Ending ending = {};
};

/// Follows the dialect's own search as far as the last of the `wanted` answers.
Derivations deriveAnswers(const Query& query, const std::set<std::uint64_t>& wanted);

/// The code that takes part in each of a query's first answers.
struct Spectrum {
  struct Answer {
    std::string text;
    /// The user's goals that ran, and clauses that were taken, each with how often.
    std::map<const core::Expr*, std::uint32_t> goals = {};
    std::map<const core::Clause*, std::uint32_t> clauses = {};
  };

  std::vector<Answer> answers = {};
  /// On any branch.
  std::set<const core::Expr*> reached = {};
};

Spectrum traceSpectrum(const Query& query, std::size_t mostAnswers, std::uint64_t mostGoals);

}  // namespace relata::trace
