#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include <chrono>
#include "evaluate/evaluate.h"
#include "scheme/interpreter/interpreter.h"
#include "solver/search/answers.h"
#include "solver/search/search.h"
#include "solver/strategies/planned/planned.h"

namespace relata::evaluate {

using namespace solver;

/// One run through a program's top-level forms, with the heap and the globals that they share.
class Evaluator final : private Interpreter::Delegate {
 public:
  /// What is of interest while a form is evaluated.
  struct Focus {
    /// Whether a query, unless it is inside another, is reported.
    std::function<bool(const core::Run&)> reportsQuery = {};
    /// Whether a test is run and reported.
    std::function<bool(const core::Test&)> reportsTest = {};
    /// Whether one that is not reported has to be evaluated, in silence, for what it does.
    std::function<bool(const core::Test&)> needsTest = {};
    /// A query that is sought, and that may stand in such a test.
    Span sought = {};
    /// Takes the place of the options' time limit.
    std::optional<std::chrono::milliseconds> time = {};
    /// Ends the form at the first report.
    bool stopsAtReport = false;
  };

  Evaluator(const Program& program, const Options& chosen, Listener& listener);

  /// Evaluates a top-level form, or an expression with no free local variables, on a new budget.
  /// An ending that a query or a test has reported counts as complete here.
  Ending evaluate(const core::Expr& expr, const Focus& focus);
  /// Reports the value of `expr`, a query in the project's own miniKanren, as its answers.
  /// `mayBeOther` passes over a value that is no list. A procedure, or no value, is never answers.
  void evaluateQuery(const core::Expr& expr, const Span& query, bool mayBeOther,
                     const Focus& focus);

  /// Set when the program has called `exit`.
  std::optional<std::int64_t> exitStatus;
  const Options& options;
  Runtime runtime;
  Interpreter interpreter;
  InterleavingSearch search;
  /// Takes the place of the options' strategy. Queries that code runs for their value always
  /// interleave.
  trace::Query::Search solve;

 private:
  /// Leaves a form of which all has been said.
  struct FormReported {};

  Value runQuery(const core::Run& query, Value count, Value goal) override;
  Value runTest(const core::Test& test, RootedValues& thunks) override;
  Value passOver(const core::Test& test, RootedValues& thunks);
  Value reportTest(const core::Test& test, RootedValues& thunks);
  Value reportQuery(const core::Run& query, Value count, Value goal);
  Ending solveByStrategy(const core::Run& query, Value goal, Answers& answers);
  std::optional<Ending> hangOf(const RootedValues& goal, const Answers& answers,
                               std::uint64_t firstStep);
  std::optional<std::uint64_t> limitOf(Value count);

  Listener& listener_;
  PlannedSearch planned_;
  const Focus* focus_ = nullptr;
  bool isInTest_ = false;
};

}  // namespace relata::evaluate
