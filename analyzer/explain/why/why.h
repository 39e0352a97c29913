#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "explain/explanation.h"

/// In each of these, the allowance covers all of the work together, and the native solver runs.
namespace relata::explain {

/// What was asked cannot be answered. The message is one sentence for the user.
class BadQuestion : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Question {
  /// From 1: how does this answer come about?
  std::uint32_t answer = 0;
  /// A datum: why is this not an answer?
  std::string missing = {};
  /// Replaces the query's count.
  std::optional<std::uint64_t> limit = {};
};

/// With an empty question, says why a query has no answer, does not end or repeats an answer, and
/// shows its first derivations. For the query of a test that fails, it is `explainTest`.
/// Throws `BadQuestion`.
Explanation explainQuery(const Subject& subject, const core::Run& query, const Question& question,
                         const Allowance& allowance);

/// Says how a test fails, ranks the suspect clauses, and offers a small edit if one mends it.
Explanation explainTest(const Subject& subject, const core::Test& test, const Allowance& allowance);

/// For a query that has been run under `interleave`, with the result `known`: why it has no answer
/// or does not end.
Explanation explainBriefly(const Program& program, const core::Run& query,
                           const evaluate::Options& options, const evaluate::QueryResult* known);

}  // namespace relata::explain
