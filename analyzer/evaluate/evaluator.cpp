#include "evaluate/evaluator.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "evaluate/verdict.h"
#include "scheme/macros/macro_evaluator.h"
#include "scheme/runtime/data.h"
#include "scheme/runtime/number.h"
#include "solver/strategies/ednf/loop.h"
#include "trace/divergence.h"

namespace relata::evaluate {
namespace {

/// A search that has used up its budget gets this small share more, to show that it never ends.
Allowance allowanceForProof(Allowance allowance) {
  constexpr std::uint64_t mostSteps = 4'000'000;
  allowance.steps = std::min(allowance.steps, mostSteps);
  allowance.time /= 20;
  return allowance;
}

/// Whether the shape of the form around `span` is only the reader's guess.
bool wasRepaired(const Program& program, const Span& span) {
  return std::ranges::any_of(program.documents, [&](const auto& document) {
    return std::ranges::any_of(document->repaired,
                               [&](const Span& form) { return form.contains(span); });
  });
}

}  // namespace

Evaluator::Evaluator(const Program& program, const Options& chosen, Listener& listener)
    : options(chosen),
      runtime(program, options.allowance),
      interpreter(runtime, *this),
      search(interpreter),
      listener_(listener),
      planned_(interpreter) {
  connectToExpander(interpreter);
}

Ending Evaluator::evaluate(const core::Expr& expr, const Focus& focus) {
  focus_ = &focus;
  runtime.renewBudget(options.allowance);
  Ending ending;
  try {
    ending = endingOf([&] { interpreter.evaluate(expr); });
  } catch (const FormReported&) {
  } catch (const ProgramExit&) {
    exited_ = true;
  }
  if (ending.complete()) return ending;
  if (!ending.span) ending.span = expr.span;
  if (const auto* definition = expr.as<core::Define>())
    interpreter.noteFailedDefinition(*definition, ending);
  return ending;
}

void Evaluator::evaluateQuery(const core::Expr& expr, const Span& query, bool mayBeOther) {
  const Focus nothing;
  focus_ = &nothing;
  runtime.renewBudget(options.allowance);
  Answers answers(runtime, std::nullopt);
  QueryResult result{.span = query};
  try {
    result.ending = endingOf([&] {
      if (wasRepaired(runtime.program, query)) raiseError("this form has a syntax error");
      const Value value = interpreter.evaluate(expr);
      result.isList = isList(runtime, value);
      if (!result.isList) return answers.add(value);
      for (const Value answer : itemsOf(runtime, value, "run")) answers.add(answer);
    });
  } catch (const ProgramExit&) {
    exited_ = true;
    return;
  }
  if (!result.isList && mayBeOther) return;
  result.steps = runtime.stepsSpent();
  result.answers = std::move(answers.texts());
  if (!result.ending.span) result.ending.span = query;
  listener_.queryEnded(result);
}

std::optional<std::uint64_t> Evaluator::limitOf(Value count) {
  if (!count.isTrue()) return std::nullopt;
  if (!count.isNumber()) raiseWrongType(runtime, "run", "a number of answers or #f", count);
  // The first edition stops at a count that is not positive; the others count down to zero, and a
  // negative or fractional count never gets there.
  constexpr double beyondReach = 1e18;
  const double wanted = toDouble(count);
  const bool acceptsAny = traitsOf(runtime.program.dialect).acceptsAnyCount;
  if (acceptsAny && wanted <= 0) return 0;
  if (!(wanted >= 0 && wanted < beyondReach) || (!acceptsAny && !isInteger(count)))
    return std::nullopt;
  return static_cast<std::uint64_t>(std::ceil(wanted));
}

Value Evaluator::runQuery(const core::Run& query, Value count, Value goal) {
  if (!search.isRunning() && focus_->reportsQuery && focus_->reportsQuery(query))
    return reportQuery(query, count, goal);
  RootedValues answers(runtime.heap);
  search.run(goal, limitOf(count), [&](Value answer) { answers.values.push_back(answer); });
  return makeList(runtime.heap, answers.values);
}

Ending Evaluator::solveByStrategy(const core::Run& query, Value goal, Answers& answers) {
  if (solve) return solve(interpreter, goal, answers);
  if (options.strategy == Strategy::Ednf) return solveByNormalForm(interpreter, goal, answers);
  if (options.strategy == Strategy::Planned) return planned_.run(query, goal, answers);
  return {search.run(goal, answers.limit(), [&](Value answer) { answers.add(answer); })};
}

/// `Diverges`, when that is proved of a search that has just used up its budget. One that still
/// gives answers is at work, whether or not it would ever end.
std::optional<Ending> Evaluator::hangOf(const RootedValues& goal, const Answers& answers,
                                        std::uint64_t firstStep) {
  const bool cameLate = answers.cameLate(firstStep);
  std::optional<trace::Recurrence> proof;
  runtime.renewBudget(allowanceForProof(options.allowance));
  endingOf([&] {
    runtime.heap.collect();
    proof = trace::proveDivergence(interpreter, goal.values.front(), answers.limit());
  });
  if (!proof) return std::nullopt;
  const bool isAtWork = proof->answerCount
                            ? cameLate && answers.size() < proof->answerCount
                            : cameLate || (proof->seemsProductive && answers.size() > 0);
  return isAtWork ? std::nullopt : std::optional(trace::endingFor(*proof));
}

Value Evaluator::reportQuery(const core::Run& query, Value count, Value goal) {
  const RootedValues root(runtime.heap, {goal});
  const Focus nothing;
  const Focus* focus = std::exchange(focus_, &nothing);
  const std::uint64_t firstStep = runtime.stepsSpent();
  std::optional<Answers> answers;
  Ending solved;
  QueryResult result{&query, query.span};
  result.ending = endingOf([&] {
    if (wasRepaired(runtime.program, query.span)) raiseError("this form has a syntax error");
    answers.emplace(runtime, options.limit ? options.limit : limitOf(count));
    solved = solveByStrategy(query, goal, *answers);
  });
  if (result.ending.complete()) result.ending = std::move(solved);
  result.steps = runtime.stepsSpent() - firstStep;

  if (result.ending.outcome == Outcome::Budget && answers && !solve &&
      options.strategy == Strategy::Interleave)
    result.ending = hangOf(root, *answers, firstStep).value_or(result.ending);
  focus_ = focus;
  if (answers) result.answers = std::move(answers->texts());
  if (!result.ending.span) result.ending.span = query.span;
  listener_.queryEnded(result);
  if (focus->stopsAtReport || !result.ending.complete()) throw FormReported{};
  return makeList(runtime.heap, answers.value().values());
}

void Evaluator::runTest(const core::Test& test, RootedValues& thunks) {
  if (!focus_->reportsTest || !focus_->reportsTest(test)) {
    if (focus_->entersTests) interpreter.call(thunks.values[1]);
    return;
  }
  runtime.beginEffect();
  std::string title = titleOf(interpreter, test, thunks, options.allowance);
  listener_.testStarted(test.span, title);
  TestResult result = judge(interpreter, test, thunks, options.allowance);
  result.title = std::move(title);
  listener_.testEnded(result);
  if (focus_->stopsAtReport || options.allowance.cancellation.stop_requested())
    throw FormReported{};
  runtime.renewBudget(options.allowance);
}

}  // namespace relata::evaluate
