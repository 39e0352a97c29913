#pragma once

#include <map>
#include <optional>

#include "evaluate/evaluate.h"
#include "evaluate/written_forms.h"

namespace relata::evaluate {

/// Passes on the results of one engine, in the terms of the program that the caller holds. It turns
/// each failure that may be Relata's doing into a skip.
class Reporter final : public Listener {
 public:
  Reporter(const Program& written, Engine engine, const Options& options, Listener& listener);

  /// The query that the program has at `span`; else null.
  const core::Run* queryAt(const Span& span) const;

  void queryEnded(const QueryResult& result) override;
  void testStarted(const Span& test, std::string_view title) override;
  void testEnded(const TestResult& result) override;
  void formFailed(const TopLevelForm& form, const Ending& ending) override;

  /// While set: a form that the tests in hand may depend on, and why it could not be evaluated.
  std::optional<Ending> lostForm;

 private:
  std::optional<Ending> excuseFor(const TestResult& failure) const;

  Engine engine_;
  bool isApproximate_;
  const Options& options_;
  Listener& listener_;
  std::map<TextPlace, const core::Run*> queries_;
};

/// The tests in the text and the expansion of `form`, each as a skipped result that lacks its
/// cause.
std::vector<TestResult> testsIn(const Program& program, const core::Expr& form);
/// The same, or without any, the tests in the procedures that it calls.
std::vector<TestResult> testsBehind(const Program& program, const core::Expr& form);

/// Whether the tests in a form of this origin are the entry's.
constexpr bool countsTests(Origin origin) {
  return origin == Origin::Entry || origin == Origin::Loaded;
}

/// Reports all that `selection` asks for as not evaluated, because of `obstacle`.
void reportObstacle(const Program& program, const Selection& selection, const Ending& obstacle,
                    Listener& listener);

}  // namespace relata::evaluate
