#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "explain/static_findings.h"
#include "trace/conflicts.h"
#include "trace/derivation.h"
#include "trace/divergence.h"

namespace relata::explain {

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
  Explanation explainOutcome(const evaluate::QueryResult* known);
  /// `index` counts from 0.
  Explanation explainAnswer(std::uint64_t index, std::size_t mostLines);
  Explanation explainMissing(const Datum& term);

 private:
  // why.cpp
  evaluate::Options share(int parts, std::uint64_t mostSteps = UINT64_MAX) const;
  void note(const Span& span, std::string message, std::optional<std::uint32_t> depth = {});
  void addFindings(const StaticFindings& findings, bool ends);
  /// Completes "... when".
  std::string cutInWords(const Ending& ending) const;

  // why_endless.cpp
  void explainEndless(const evaluate::QueryResult& result, bool isProvedStatically);
  void addBusiestGoals();
  void addOtherStrategies();

  // why_answer.cpp
  void explainAnswers(const evaluate::QueryResult& result);
  void addDerivation(const trace::Derivation& derivation, std::size_t mostLines,
                     std::uint32_t indent);
  void addParting(const trace::Derivation& first, const trace::Derivation& second,
                  std::uint64_t firstIndex, std::uint64_t secondIndex);

  // why_missing.cpp
  void explainEmpty();
  void addConflict(const trace::GoalConflict& conflict);

  const Subject& subject_;
  const Program& program_;
  const core::Run& query_;
  const SharedAllowance& allowance_;
  std::optional<std::uint64_t> limit_;
  std::optional<trace::Recurrence> proof_;
  Explanation made_;
};

}  // namespace relata::explain
