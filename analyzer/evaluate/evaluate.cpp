#include "evaluate/evaluate.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "evaluate/form_runner.h"
#include "evaluate/handover.h"
#include "evaluate/preparation.h"
#include "evaluate/test_listing.h"

namespace relata::evaluate {
namespace {

class LastResult final : public Listener {
 public:
  void queryEnded(const QueryResult& result) override { query = result; }
  void testEnded(const TestResult& result) override { test = result; }

  std::optional<QueryResult> query;
  std::optional<TestResult> test;
};

void evaluateInSandbox(const Program& program, Engine engine, const Selection& selection,
                       const Options& options, Listener& listener) {
  const bool mayHandOver = options.engine == Engine::Auto && !program.options.dialect &&
                           options.strategy == Strategy::Interleave;
  if (engine == Engine::Native && mayHandOver && program.implementation.isKnown()) {
    return evaluateOnKnown(program, selection, options, listener);
  }
  if (engine == Engine::Imported && mayHandOver && program.implementation.isReplaced) {
    return evaluateOnUnknown(program, selection, options, listener);
  }
  FormRunner runner(program, engine, selection, options, listener);
  if (selection.only != nullptr) return runner.performOnly();
  for (std::size_t index = 0; index < runner.program().forms.size(); ++index) {
    if (!runner.isOver()) runner.perform(index);
  }
}

void evaluate(const Program& program, const Selection& selection, const Options& options,
              Listener& listener) {
  const Engine engine = engineFor(program, options);
  const bool lacksText = engine == Engine::Imported && program.usesMiniKanren &&
                         program.implementation.file == nullptr;
  if (engine != Engine::External && !lacksText) {
    try {
      evaluateInSandbox(program, engine, selection, options, listener);
    } catch (const BudgetExhausted&) {
      // Cancelled while it was expanded, which the caller knows.
    }
    return;
  }
  Reporter reporter(program, engine, options, listener);
  if (!lacksText && options.external != nullptr) {
    return options.external->evaluate(program, selection, options, reporter);
  }
  reportObstacle(
      program, selection,
      {Outcome::Unsupported,
       lacksText ? "the imported engine needs the text of a miniKanren, and none is imported"
                 : "the external engine has not been turned on"},
      reporter);
}

Ending neverReached(const core::Expr& target) {
  return {Outcome::Unsupported, "evaluating the code around it never reaches it", target.span};
}

}  // namespace

Engine engineFor(const Program& program, const Options& options) {
  const OwnImplementation& own = program.implementation;
  if (options.engine == Engine::Imported || options.engine == Engine::External) {
    return options.engine;
  }
  if (own.file == nullptr) return Engine::Native;
  if (!own.isReplaced) return Engine::Imported;
  const bool needsSolver = options.engine == Engine::Native || program.options.dialect ||
                           options.strategy != Strategy::Interleave || options.coverage != nullptr;
  return needsSolver || program.inexactDialect.empty() ? Engine::Native : Engine::Imported;
}

void runQueries(const Program& program, const Options& options, Listener& listener) {
  evaluate(program, {Selection::Kind::Queries}, options, listener);
}

void runTests(const Program& program, const Options& options, Listener& listener) {
  evaluate(program, {Selection::Kind::Tests}, options, listener);
}

QueryResult runQuery(const Program& program, const core::Run& query, const Options& options) {
  LastResult last;
  evaluate(program, {Selection::Kind::Queries, &query}, options, last);
  QueryResult result = last.query.value_or(QueryResult{.ending = neverReached(query)});
  result.query = &query;
  result.span = query.span;
  if (result.engine != Engine::Imported || result.ending.outcome != Outcome::Budget ||
      options.limit || options.allowance.cancellation.stop_requested()) {
    return result;
  }
  // The project's own `run` gives all its answers or none, so the first few are asked for apart.
  constexpr std::uint64_t fewAnswers = 5;
  Options glance = {
      .allowance = options.allowance, .limit = fewAnswers, .engine = Engine::Imported};
  glance.allowance.time /= 4;
  result.answers = runQuery(program, query, glance).answers;
  return result;
}

trace::Query traceable(const Program& program, const core::Run& query, const Options& options) {
  return {query, [&program, &query, options](const trace::Query::Search& search) {
            LastResult last;
            FormRunner(program, Engine::Native, {Selection::Kind::Queries, &query}, options, last,
                       search)
                .performOnly();
            return last.query ? last.query->ending : neverReached(query);
          }};
}

bool mayHaveTests(const Program& program, const Options& options) {
  const auto hasTests = [](const Program& expanded) {
    return std::ranges::any_of(expanded.forms, [&](const TopLevelForm& form) {
      return countsTests(form.origin) && !testsIn(expanded, *form.expr).empty();
    });
  };
  if (hasTests(program)) return true;
  const auto prepared = prepareFor(Engine::Native, program, options, nullptr);
  return prepared && hasTests(*prepared);
}

TestResult runTest(const Program& program, const core::Test& test, const Options& options) {
  LastResult last;
  evaluate(program, {Selection::Kind::Tests, &test}, options, last);
  return last.test.value_or(TestResult{
      .span = test.span, .status = TestResult::Status::Skipped, .ending = neverReached(test)});
}

}  // namespace relata::evaluate
