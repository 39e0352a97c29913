#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"
#include "workspace/documents/job.h"
#include "workspace/documents/revision.h"

/// Evaluation for an editor. Each function throws `BudgetExhausted` when its allowance is
/// cancelled, since a cut-off result would pass for a true one.
namespace relata::workspace {

struct Evaluation {
  evaluate::QueryResult result;
  /// The start of what the code displayed.
  std::string output = {};
};

Evaluation evaluateQuery(const Program& program, const core::Run& query, evaluate::Options options);

/// The test at hand, or without one all that `relata test` would run for the file.
std::vector<evaluate::TestResult> evaluateTests(const Program& program, const core::Test* only,
                                                const evaluate::Options& options, const Job& job);

/// The count of `run n`, where it is written as a number.
std::optional<std::uint64_t> writtenCount(const core::Run& query);

/// A few words on how a query ended, such as "3 answers · finished".
std::string headlineOf(const evaluate::QueryResult& result);

/// One short line with the first answers, and how the search ended. Both take a part of
/// the revision's snapshot, and evaluate it once for that revision.
std::string previewOf(const Revision& revision, const core::Run& query,
                      const evaluate::Options& options);
/// One short line that says whether the test passes.
std::string verdictOf(const Revision& revision, const core::Test& test,
                      const evaluate::Options& options);

}  // namespace relata::workspace
