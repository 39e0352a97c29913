#pragma once

#include <map>
#include <optional>

#include "evaluate/evaluate.h"
#include "expand/core/written.h"

namespace relata::evaluate {

/// Passes on the results of one engine, in the terms of the program that the caller holds. It turns
/// each failure that may be Relata's doing into a skip.
class Reporter final : public Listener {
 public:
  Reporter(const Program& written, Engine engine, const Options& options, Listener& listener);

  void queryEnded(const QueryResult& result) override;
  void testStarted(const Span& test, std::string_view title) override;
  void testEnded(const TestResult& result) override;
  void formFailed(const TopLevelForm& form, const Ending& ending) override;

  /// While set: a form that the tests in hand may depend on, and why it could not be evaluated.
  std::optional<Ending> lostForm;
  /// The same for a query.
  std::string remark;

 private:
  bool dependsOnDialect(const TestResult& failure) const;
  std::optional<Ending> excuseFor(const TestResult& failure) const;

  Engine engine_;
  bool isApproximate_;
  const Options& options_;
  Listener& listener_;
  std::map<TextPlace, const core::Run*> queries_;
};

/// How a program ends that calls `exit` in `form`.
Ending exitEnding(std::int64_t status, const Span& form);

/// Reports the `exit` in `form`, and as not reached the tests in `unreached`. `leavesQueries` says
/// that queries were still to come.
void reportExit(const TopLevelForm& form, std::int64_t status, std::vector<TestResult> unreached,
                bool leavesQueries, Listener& listener);

/// Reports all that `selection` asks for as not evaluated, because of `obstacle`.
void reportObstacle(const Program& program, const Selection& selection, const Ending& obstacle,
                    Listener& listener);

}  // namespace relata::evaluate
