#include "evaluate/observation.h"

#include <algorithm>
#include <utility>

#include "language/failure_words.h"
#include "syntax/walk.h"

namespace relata::evaluate {
namespace {

using Status = TestResult::Status;

/// What the test's own text says, as in its title, does not count.
bool tellsOfFailure(std::string output, const Datum* text, const core::Harness* harness) {
  if (text != nullptr) {
    walkDatum(*text, [&](const Datum& part) {
      const std::string_view own = part.isSymbol() ? part.name.text() : part.text;
      const std::size_t at = speaksOfFailure(own) ? output.find(own) : std::string::npos;
      if (at != std::string::npos) output.erase(at, own.size());
    });
  }
  if (harness == nullptr) return speaksOfFailure(output);
  return std::ranges::any_of(harness->complaints, [&](std::string_view complaint) {
    return output.find(complaint) != std::string::npos;
  });
}

TestResult skippedSince(std::string cause) {
  return {.status = Status::Skipped, .ending = {.detail = std::move(cause)}};
}

}  // namespace

TestResult disabledResult() {
  TestResult result = skippedSince("the test harness does not run it");
  result.isDisabled = true;
  return result;
}

TestResult verdictOn(const core::Test* test, const Datum* text, Observation seen) {
  using Style = core::Test::Style;
  const Style style = test != nullptr ? test->style : Style::Compared;
  const core::Harness* harness = test != nullptr ? test->harness : nullptr;
  const Outcome outcome = seen.ending.outcome;
  if (style == Style::Skipped) return disabledResult();
  if (outcome == Outcome::Unsupported || (outcome == Outcome::Budget && style == Style::Diverges))
    return {.status = Status::Skipped, .ending = std::move(seen.ending)};

  const bool differs = seen.areEqual == false;
  TestResult failed = {.status = Status::Failed,
                       .expected = std::move(seen.expected),
                       .actual = std::move(seen.actual)};
  if (!seen.ending.complete()) {
    // The error is the harness's way to tell of the difference.
    if (differs && outcome == Outcome::Error && (harness == nullptr || harness->raises))
      return failed;
    return {.status = Status::Failed, .ending = std::move(seen.ending)};
  }
  if (harness != nullptr && style == Style::Equal && seen.areEqual)
    return differs ? failed : TestResult();
  const bool ranWhole = test == nullptr || test->expected == nullptr || seen.areEqual.has_value();
  if (tellsOfFailure(seen.output, text, ranWhole ? harness : nullptr)) {
    if (!differs) failed.ending.detail = "its harness says that it failed";
    return failed;
  }
  if (!ranWhole && harness != nullptr) return disabledResult();
  const bool wouldHaveTold = harness != nullptr ? harness->raises || !harness->complaints.empty()
                                                : test != nullptr && !differs;
  if (!wouldHaveTold)
    return skippedSince("it ran, but its harness does not show whether it passed");
  return seen.isCut ? skippedSince("it printed too much for its verdict to be found")
                    : TestResult();
}

}  // namespace relata::evaluate
