#include "evaluate/verdict.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "evaluate/observation.h"
#include "expand/core/written.h"
#include "scheme/runtime/data.h"
#include "scheme/runtime/override.h"
#include "scheme/runtime/print.h"

namespace relata::evaluate {
namespace {

using Style = core::Test::Style;
using Status = TestResult::Status;

TestResult judgeBuiltIn(Interpreter& interpreter, const core::Test& test, RootedValues& thunks) {
  Runtime& runtime = interpreter.runtime;
  const Style style = test.style;
  TestResult result;
  bool passed = false;
  bool isLeftOut = false;
  result.ending = endingOf([&] {
    if (style == Style::Equal) thunks.values[2] = interpreter.call(thunks.values[2]);
    Value actual = interpreter.call(thunks.values[1]);
    const bool isCompared = style == Style::Compared;
    passed = style == Style::Equal ? areEqual(runtime, actual, thunks.values[2])
             : isCompared          ? !actual.isPair()
                                   : style == Style::True && actual.isTrue();
    isLeftOut = isCompared && !actual.isTrue();
    if (passed) return;
    if (isCompared) {
      thunks.values[2] = actual.cdr();
      actual = actual.car();
    }
    result.actual = print(runtime, actual);
    result.expected = style == Style::Equal || isCompared ? print(runtime, thunks.values[2])
                                                          : expectationOf(style);
  });
  if (isLeftOut) return disabledResult();
  const Outcome outcome = result.ending.outcome;
  if (style == Style::Diverges)
    passed =
        outcome == Outcome::Budget && !runtime.budget().allowance().cancellation.stop_requested();
  if (style == Style::Raises) passed = outcome == Outcome::Error;
  if (passed) result.ending = {};
  result.status = outcome == Outcome::Unsupported ? Status::Skipped
                  : passed                        ? Status::Passed
                                                  : Status::Failed;
  return result;
}

TestResult watchHarness(Interpreter& interpreter, const core::Test& test, RootedValues& thunks,
                        std::optional<Fault>* raised) {
  Runtime& runtime = interpreter.runtime;
  Observation seen;
  const auto keep = [&](std::string_view text) {
    seen.isCut |= seen.output.size() + text.size() > observedBytes;
    if (!seen.isCut) seen.output += text;
  };
  const Override<decltype(runtime.output)> watching(
      runtime.output, [&keep, outer = runtime.output](std::string_view text) {
        keep(text);
        if (outer) outer(text);
      });
  std::vector<Value>& operands = runtime.observed.values;
  operands.assign(2, Value::absent());
  thunks.values[2] = Value::unspecified();
  seen.ending = endingOf([&] {
    try {
      thunks.values[2] = interpreter.call(thunks.values[1]);
    } catch (const Fault& fault) {
      if (raised != nullptr && fault.ending.outcome == Outcome::Error) *raised = fault;
      throw;
    }
    if (test.style != Style::Equal) keep(print(runtime, thunks.values[2]));
  });
  if (seen.ending.outcome != Outcome::Budget &&
      std::ranges::count(operands, Value::absent()) == 0) {
    const Ending comparing = endingOf([&] {
      seen.areEqual = areEqual(runtime, operands[0], operands[1]);
      if (seen.areEqual == true) return;
      seen.actual = print(runtime, operands[0]);
      seen.expected = print(runtime, operands[1]);
    });
    if (!seen.areEqual && seen.ending.complete()) seen.ending = comparing;
  }
  return verdictOn(&test, datumAt(runtime.program, test.span), std::move(seen));
}

}  // namespace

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

TestResult judge(Interpreter& interpreter, const core::Test& test, RootedValues& thunks,
                 Allowance allowance, std::optional<Fault>* raised) {
  // How long `test-divergence` watches: more than the ten million ticks of the usual harness allow.
  constexpr std::uint64_t stepsThatSuggestDivergence = 10'000'000;
  Runtime& runtime = interpreter.runtime;
  if (test.harness == nullptr && test.style == Style::Diverges)
    allowance.steps = std::min(allowance.steps, stepsThatSuggestDivergence);
  runtime.renewBudget(allowance);

  const std::string doubtOutside = runtime.doubt;
  const auto start = std::chrono::steady_clock::now();
  TestResult result = test.harness != nullptr ? watchHarness(interpreter, test, thunks, raised)
                      : test.style == Style::Skipped ? disabledResult()
                                                     : judgeBuiltIn(interpreter, test, thunks);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  const std::string doubt = std::exchange(runtime.doubt, doubtOutside);
  if (result.status == Status::Failed && result.ending.complete() && !doubt.empty()) {
    result.status = Status::Skipped;
    result.ending = {Outcome::Unsupported, "it depends on " + doubt};
  }
  result.span = test.span;
  if (!result.ending.span) result.ending.span = test.span;
  return result;
}

}  // namespace relata::evaluate
