#include "evaluate/verdict.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "scheme/runtime/data.h"
#include "scheme/runtime/print.h"

namespace relata::evaluate {

std::string titleOf(Interpreter& interpreter, const core::Test& test, RootedValues& thunks,
                    const Allowance& allowance) {
  Runtime& runtime = interpreter.runtime;
  runtime.renewBudget(allowance);
  std::string title;
  endingOf([&] {
    if (test.title != nullptr)
      title = print(runtime, interpreter.call(thunks.values[0]), PrintStyle::Display);
  });
  return title;
}

std::string_view expectationOf(core::Test::Style style) {
  switch (style) {
    case core::Test::Style::True:
      return "a true value";
    case core::Test::Style::Diverges:
      return "no end";
    case core::Test::Style::Raises:
      return "an error";
    case core::Test::Style::Equal:
    case core::Test::Style::Compared:
    case core::Test::Style::Skipped:
      break;
  }
  return {};
}

TestResult disabledResult(const Span& test) {
  return {.span = test,
          .status = TestResult::Status::Skipped,
          .ending = {.detail = "the test harness does not run it", .span = test},
          .isDisabled = true};
}

TestResult judge(Interpreter& interpreter, const core::Test& test, RootedValues& thunks,
                 Allowance allowance) {
  // How long `test-divergence` watches: more than the ten million ticks of the usual harness allow.
  constexpr std::uint64_t stepsThatSuggestDivergence = 10'000'000;
  using Style = core::Test::Style;
  using Status = TestResult::Status;
  const Style style = test.style;
  if (style == Style::Skipped) return disabledResult(test.span);
  Runtime& runtime = interpreter.runtime;
  if (style == Style::Diverges)
    allowance.steps = std::min(allowance.steps, stepsThatSuggestDivergence);
  runtime.renewBudget(allowance);

  const std::string doubtOutside = runtime.doubt;
  const auto start = std::chrono::steady_clock::now();
  TestResult result{test.span};
  bool passed = false;
  result.ending = endingOf([&] {
    if (style == Style::Equal) thunks.values[2] = interpreter.call(thunks.values[2]);
    Value actual = interpreter.call(thunks.values[1]);
    const bool isCompared = style == Style::Compared;
    passed = style == Style::Equal ? areEqual(runtime, actual, thunks.values[2])
             : isCompared          ? !actual.isPair()
                                   : style == Style::True && actual.isTrue();
    if (passed) return;
    if (isCompared) {
      thunks.values[2] = actual.cdr();
      actual = actual.car();
    }
    result.actual = print(runtime, actual);
    result.expected = style == Style::Equal || isCompared ? print(runtime, thunks.values[2])
                                                          : expectationOf(style);
  });
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  const std::string doubt = std::exchange(runtime.doubt, doubtOutside);
  if (!passed && result.ending.complete() && !doubt.empty()) {
    result.ending = {Outcome::Unsupported, "it depends on " + doubt};
  }
  const Outcome outcome = result.ending.outcome;
  if (style == Style::Diverges)
    passed = outcome == Outcome::Budget && !allowance.cancellation.stop_requested();
  if (style == Style::Raises) passed = outcome == Outcome::Error;
  if (passed) result.ending = {};
  if (!result.ending.span) result.ending.span = test.span;
  result.status = outcome == Outcome::Unsupported ? Status::Skipped
                  : passed                        ? Status::Passed
                                                  : Status::Failed;
  return result;
}

}  // namespace relata::evaluate
