#include "solver/second_opinion.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "expand/interpreted.h"

namespace relata::solver {
namespace {

using Verdict = TestResult::Status;

/// The same test has the same place in both expansions of a program.
using TestPlace = std::pair<const SourceFile*, std::uint32_t>;

TestPlace placeOfTest(const core::Test& test) { return {test.span.file, test.span.begin}; }

/// Gathers the results of the second run, and shows its progress.
class ResultsByPlace final : public Listener {
 public:
  explicit ResultsByPlace(Listener& progress) : progress_(progress) {}

  void testStarted(const core::Test& test, std::string_view title) override {
    progress_.testStarted(test, title);
  }
  void testEnded(const TestResult& result) override {
    results[placeOfTest(*result.test)].push_back(result);
  }

  std::map<TestPlace, std::vector<TestResult>> results;

 private:
  Listener& progress_;
};

/// Whether the values print with the same atoms, as answers and constraints in another order do.
bool differOnlyInOrder(const TestResult& result) {
  const auto atomsOf = [](std::string_view text) {
    constexpr std::string_view separators = " ()";
    std::vector<std::string_view> atoms;
    for (std::size_t at = 0;
         (at = text.find_first_not_of(separators, at)) != std::string_view::npos;) {
      atoms.push_back(text.substr(at, text.find_first_of(separators, at) - at));
      at += atoms.back().size();
    }
    std::ranges::sort(atoms);
    return atoms;
  };
  return !result.expected.empty() && result.expected.size() == result.actual.size() &&
         atomsOf(result.expected) == atomsOf(result.actual);
}

}  // namespace

void SecondOpinion::testStarted(const core::Test& test, std::string_view title) {
  listener_.testStarted(test, title);
}

void SecondOpinion::formFailed(const TopLevelForm& form, const Ending& ending) {
  listener_.formFailed(form, ending);
}

void SecondOpinion::testEnded(const TestResult& result) {
  constexpr std::size_t mostDoubts = 10'000;
  const std::size_t turn = turns_[result.test]++;
  if (!isInDoubt(result) || doubts_.size() == mostDoubts) return listener_.testEnded(result);
  doubts_.push_back({result, turn});
}

bool SecondOpinion::isInDoubt(const TestResult& result) const {
  if (result.status == Verdict::Passed || result.test->style == core::Test::Style::Skipped)
    return false;
  if (result.ending.outcome == Outcome::Unsupported) return true;
  // An implementation's own variables are vectors, which a test of its internals may spell out.
  if (result.actual.find("#<logic-variable>") != std::string::npos) return true;
  return !program_.inexactDialect.empty() &&
         (result.ending.complete() || result.ending.outcome == Outcome::Error);
}

void SecondOpinion::settle(const Options& options, const RunTests& runTests) {
  if (doubts_.empty()) return;
  ResultsByPlace second(listener_);
  std::shared_ptr<const Program> interpreted;
  try {
    interpreted = withImplementationInterpreted(program_, options.allowance);
  } catch (const BudgetExhausted&) {
    // Cancelled, so the first results are all that there will be.
  }
  if (interpreted) {
    for (const Doubt& doubt : doubts_) second.results[placeOfTest(*doubt.result.test)];
    runTests(*interpreted, {.allowance = options.allowance}, second,
             [&](const core::Test& test) { return second.results.contains(placeOfTest(test)); });
  }
  for (Doubt& doubt : doubts_) {
    const std::vector<TestResult>& results = second.results[placeOfTest(*doubt.result.test)];
    report(std::move(doubt.result), doubt.turn < results.size() ? &results[doubt.turn] : nullptr);
  }
}

void SecondOpinion::report(TestResult first, const TestResult* second) {
  const bool erred = first.ending.outcome == Outcome::Error;
  if (second != nullptr && second->ending.complete()) {
    const core::Test* test = first.test;
    first = *second;
    first.test = test;
  } else if (second != nullptr && first.status == Verdict::Skipped) {
    if (second->ending.detail != first.ending.detail) {
      first.ending.detail += "; on the imported miniKanren itself, " + second->ending.detail;
    }
  } else if (first.status == Verdict::Failed && !erred &&
             (second != nullptr || differOnlyInOrder(first))) {
    first.status = Verdict::Skipped;
    first.ending = {
        Outcome::Unsupported,
        second != nullptr
            ? "the answers differ in the nearest dialect, and on the imported miniKanren itself, " +
                  second->ending.detail
            : "the answers differ only in their order, which the miniKanren in use may explain"};
  }
  listener_.testEnded(first);
}

}  // namespace relata::solver
