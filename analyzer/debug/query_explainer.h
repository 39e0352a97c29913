#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "debug/static_findings.h"
#include "solver/explain/conflicts.h"
#include "solver/explain/derivation.h"
#include "solver/explain/divergence.h"

namespace relata::debug {

/// Builds the explanation of one query.
class QueryExplainer {
 public:
  QueryExplainer(const Subject& subject, const core::Run& query, const SharedAllowance& allowance,
                 std::optional<std::uint64_t> limit = {})
      : subject_(subject),
        program_(subject.program),
        query_(query),
        allowance_(allowance),
        limit_(limit) {}

  // Each is called at most once.
  Explanation explainOutcome(const solver::QueryResult* known);
  /// `index` counts from 0.
  Explanation explainAnswer(std::uint64_t index, std::size_t mostLines);
  Explanation explainMissing(const Datum& term);

 private:
  // why.cpp
  solver::Options share(int parts, std::uint64_t mostSteps = UINT64_MAX) const;
  void note(const Span& span, std::string message, std::optional<std::uint32_t> depth = {});
  void addFindings(const StaticFindings& findings, bool ends);
  /// Completes "... when".
  std::string cutInWords(const solver::Ending& ending) const;

  // why_endless.cpp
  void explainEndless(const solver::QueryResult& result, bool isProvedStatically);
  void addBusiestGoals();
  void addOtherStrategies();

  // why_answer.cpp
  void explainAnswers(const solver::QueryResult& result);
  void addDerivation(const solver::Derivation& derivation, std::size_t mostLines,
                     std::uint32_t indent);
  void addParting(const solver::Derivation& first, const solver::Derivation& second,
                  std::uint64_t firstIndex, std::uint64_t secondIndex);

  // why_missing.cpp
  void explainEmpty();
  void addConflict(const solver::GoalConflict& conflict);

  const Subject& subject_;
  const Program& program_;
  const core::Run& query_;
  const SharedAllowance& allowance_;
  std::optional<std::uint64_t> limit_;
  std::optional<solver::Recurrence> proof_;
  Explanation made_;
};

/// Each of these is a second at most, so that an explanation comes at once.
constexpr std::uint64_t stepsForProof = 4'000'000;
constexpr std::uint64_t stepsForTracing = 100'000'000;
constexpr std::uint64_t goalsForSample = 30'000;

}  // namespace relata::debug
