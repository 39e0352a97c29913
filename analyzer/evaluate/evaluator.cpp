#include "evaluate/evaluator.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "evaluate/reporter.h"
#include "evaluate/verdict.h"
#include "scheme/macros/macro_evaluator.h"
#include "scheme/runtime/data.h"
#include "scheme/runtime/dynamic_state.h"
#include "scheme/runtime/number.h"
#include "scheme/runtime/override.h"
#include "solver/strategies/ednf/loop.h"
#include "trace/divergence.h"

namespace relata::evaluate {
namespace {

constexpr std::string_view sharedVariable =
    "a query inside another uses a variable of the outer one";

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

/// Notes on a query's result that it has itself seen something in which Schemes differ.
class QueryDoubt {
 public:
  explicit QueryDoubt(Runtime& runtime)
      : doubt_(runtime.doubt), earlier_(std::exchange(doubt_, {})) {}
  ~QueryDoubt() {
    if (doubt_.empty()) doubt_ = std::move(earlier_);
  }
  QueryDoubt(const QueryDoubt&) = delete;
  QueryDoubt& operator=(const QueryDoubt&) = delete;

  void noteOn(Ending& ending) const {
    if (doubt_.empty() || !ending.complete() || !ending.detail.empty()) return;
    ending.detail = format("this depends on {}, so your Scheme's answers may differ", doubt_);
  }

 private:
  std::string& doubt_;
  std::string earlier_;
};

/// Keeps what a harness has observed while a test runs inside one of its operands.
class OuterOperands {
 public:
  explicit OuterOperands(Runtime& runtime)
      : observed_(runtime.observed), saved_(runtime.heap, observed_.values) {}
  ~OuterOperands() { observed_.values = saved_.values; }
  OuterOperands(const OuterOperands&) = delete;
  OuterOperands& operator=(const OuterOperands&) = delete;

 private:
  RootedValues& observed_;
  RootedValues saved_;
};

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
  Allowance allowance = options.allowance;
  allowance.time = focus.time.value_or(allowance.time);
  runtime.renewBudget(allowance);
  Ending ending;
  try {
    ending = endingOf([&] { interpreter.evaluate(expr); });
  } catch (const FormReported&) {
  } catch (const ProgramExit& exit) {
    exitStatus = exit.status;
  }
  if (ending.complete()) return ending;
  if (!ending.span) ending.span = expr.span;
  if (const auto* definition = expr.as<core::Define>())
    interpreter.noteFailedDefinition(*definition, ending);
  return ending;
}

void Evaluator::evaluateQuery(const core::Expr& expr, const Span& query, bool mayBeOther,
                              const Focus& focus) {
  focus_ = &focus;
  runtime.renewBudget(options.allowance);
  Answers answers(runtime, std::nullopt);
  QueryResult result{.span = query};
  const QueryDoubt doubt(runtime);
  try {
    result.ending = endingOf([&] {
      if (wasRepaired(runtime.program, query)) raiseError("this form has a syntax error");
      const Value value = interpreter.evaluate(expr);
      result.isList = isList(runtime, value);
      mayBeOther |= isProcedure(value) || value == Value::unspecified();
      if (!result.isList) return answers.add(value);
      for (const Value answer : itemsOf(runtime, value, "run")) answers.add(answer);
    });
  } catch (const ProgramExit& exit) {
    exitStatus = exit.status;
    return;
  }
  if (!result.isList && mayBeOther) return;
  doubt.noteOn(result.ending);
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
  // An answer shares no pair with the program's own data, which may be changed through it.
  return copyOfPairs(runtime, makeList(runtime.heap, answers.values));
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
  runtime.sharesVariables = false;
  QueryResult result{&query, query.span};
  const QueryDoubt doubt(runtime);
  result.ending = endingOf([&] {
    if (wasRepaired(runtime.program, query.span)) raiseError("this form has a syntax error");
    answers.emplace(runtime, options.limit ? options.limit : limitOf(count));
    solved = solveByStrategy(query, goal, *answers);
  });
  if (result.ending.complete()) result.ending = std::move(solved);
  result.steps = runtime.stepsSpent() - firstStep;
  result.mayDiffer = runtime.sharesVariables && result.ending.complete();
  if (result.mayDiffer)
    result.ending.detail = format("{}, so your Scheme's answers may differ", sharedVariable);
  doubt.noteOn(result.ending);

  if (result.ending.outcome == Outcome::Budget && answers && !solve &&
      options.strategy == Strategy::Interleave)
    result.ending = hangOf(root, *answers, firstStep).value_or(result.ending);
  focus_ = focus;
  if (answers) result.answers = std::move(answers->texts());
  if (!result.ending.span) result.ending.span = query.span;
  listener_.queryEnded(result);
  // Only a top-level form's own value is reported without a stop, and nothing can use that.
  throw FormReported{};
}

Value Evaluator::runTest(const core::Test& test, RootedValues& thunks) {
  const OuterOperands outer(runtime);
  // A harness that does more than check is ordinary code to a test or a query that calls it.
  const bool isCode = test.harness != nullptr && !test.harness->onlyChecks;
  const bool isReported = !(isCode && (isInTest_ || search.isRunning())) && focus_->reportsTest &&
                          focus_->reportsTest(test);
  return isReported ? reportTest(test, thunks)
         : isCode   ? interpreter.call(thunks.values[1])
                    : passOver(test, thunks);
}

Value Evaluator::passOver(const core::Test& test, RootedValues& thunks) {
  const bool givesValue = test.harness != nullptr && test.harness->givesValue;
  const bool isOnTheWay = focus_->sought && test.span.contains(focus_->sought);
  if (!givesValue && !isOnTheWay && !(focus_->needsTest && focus_->needsTest(test)))
    return Value::unspecified();
  const Override silence(runtime.output, decltype(runtime.output)());
  if (isOnTheWay) return interpreter.call(thunks.values[1]);
  const Allowance allowance = runtime.budget().allowance();
  judge(interpreter, test, thunks, allowance);
  runtime.renewBudget(allowance);
  return givesValue ? thunks.values[2] : Value::unspecified();
}

Value Evaluator::reportTest(const core::Test& test, RootedValues& thunks) {
  runtime.beginEffect();
  const Override inside(isInTest_, true);
  const std::string title = titleOf(interpreter, test, thunks, options.allowance);
  listener_.testStarted(test.span, title);
  runtime.sharesVariables = false;
  TestResult result;
  std::optional<Fault> raised;
  try {
    result = judge(interpreter, test, thunks, options.allowance, &raised);
  } catch (const ProgramExit& exit) {
    listener_.testEnded(
        {test.span, title,
         exit.status != 0 ? TestResult::Status::Failed : TestResult::Status::Skipped,
         exitEnding(exit.status, test.span)});
    throw;
  }
  result.title = title;
  if (runtime.sharesVariables && result.status == TestResult::Status::Failed) {
    result.status = TestResult::Status::Skipped;
    result.ending = {Outcome::Unsupported, std::string(sharedVariable), test.span};
  }
  listener_.testEnded(result);
  if (focus_->stopsAtReport || options.allowance.cancellation.stop_requested())
    throw FormReported{};
  runtime.renewBudget(options.allowance);
  if (raised && !dynamicValue(runtime, Dynamic::Handler).isNil()) throw std::move(*raised);
  return test.harness != nullptr ? thunks.values[2] : Value::unspecified();
}

}  // namespace relata::evaluate
