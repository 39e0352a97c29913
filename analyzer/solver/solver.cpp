#include "solver/solver.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "solver/dependencies.h"
#include "solver/engines/form_runner.h"
#include "solver/engines/handover.h"
#include "solver/evaluator.h"

namespace relata::solver {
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

std::string_view nameOf(Strategy strategy) {
  switch (strategy) {
    case Strategy::Ednf:
      return "ednf";
    case Strategy::Planned:
      return "planned";
    case Strategy::Interleave:
      break;
  }
  return "interleave";
}

std::string_view nameOf(Engine engine) {
  switch (engine) {
    case Engine::Native:
      return "native";
    case Engine::Imported:
      return "imported";
    case Engine::External:
      return "external";
    case Engine::Auto:
      break;
  }
  return "auto";
}

std::string_view nameOf(Outcome outcome) {
  switch (outcome) {
    case Outcome::Limit:
      return "limit";
    case Outcome::Diverges:
      return "diverges";
    case Outcome::Budget:
      return "budget";
    case Outcome::Unsupported:
      return "unsupported";
    case Outcome::Error:
      return "error";
    case Outcome::Finished:
      break;
  }
  return "finished";
}

std::optional<Strategy> strategyNamed(std::string_view name) {
  for (const Strategy strategy : {Strategy::Interleave, Strategy::Ednf, Strategy::Planned}) {
    if (nameOf(strategy) == name) return strategy;
  }
  return std::nullopt;
}

std::optional<Engine> engineNamed(std::string_view name) {
  for (const Engine engine : {Engine::Auto, Engine::Native, Engine::Imported, Engine::External}) {
    if (nameOf(engine) == name) return engine;
  }
  return std::nullopt;
}

std::string QueryResult::text() const {
  return isList ? "(" + join(answers, " ") + ")" : join(answers, " ");
}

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

QueryResult runQuery(const Program& program, const core::Run& query, const Options& options,
                     const Evaluator::Solve& solve) {
  LastResult last;
  Evaluator evaluator(program, options, last);
  evaluator.solve = solve;
  const Approach approach = approachTo(program, query);
  for (const std::size_t index : formsNeededBy(program, *approach.start, approach.end)) {
    const core::Expr& form = *program.forms[index].expr;
    if (form.kind != core::Kind::Run && !evaluator.hasExited()) evaluator.evaluate(form, {});
  }
  const Ending ending = evaluator.evaluate(
      *approach.start, {.reportsQuery = [&](const core::Run& met) { return &met == &query; },
                        .entersTests = true,
                        .stopsAtReport = true});
  QueryResult result =
      last.query.value_or(QueryResult{.query = &query,
                                      .span = query.span,
                                      .ending = ending.complete() ? neverReached(query) : ending});
  result.approximate = !program.inexactDialect.empty();
  return result;
}

TestResult runTest(const Program& program, const core::Test& test, const Options& options) {
  LastResult last;
  evaluate(program, {Selection::Kind::Tests, &test}, options, last);
  return last.test.value_or(TestResult{
      .span = test.span, .status = TestResult::Status::Skipped, .ending = neverReached(test)});
}

}  // namespace relata::solver
