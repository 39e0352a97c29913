#include "workspace/inspection/evaluation.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "workspace/inspection/rich_text.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

using solver::Outcome;

constexpr std::size_t outputBytes = std::size_t{64} << 10U;
constexpr std::size_t previewAnswers = 3;
constexpr std::size_t previewCharacters = 60;

class TestCollector : public solver::Listener {
 public:
  TestCollector(const Job& job, std::size_t expected) : job_(job), expected_(expected) {}

  void testEnded(const solver::TestResult& result) override {
    results.push_back(result);
    if (job_.progress) job_.progress(results.size(), std::max(expected_, results.size() + 1));
  }

  std::vector<solver::TestResult> results;

 private:
  const Job& job_;
  std::size_t expected_;
};

std::string previewFrom(solver::QueryResult result, bool isExact) {
  const Outcome outcome = result.ending.outcome;
  if (result.answers.empty() && !result.ending.complete()) {
    return outcome == Outcome::Diverges ? "never ends" : "";
  }
  if (result.answers.size() > previewAnswers || !result.ending.complete()) {
    result.answers.resize(std::min(result.answers.size(), previewAnswers));
    result.answers.emplace_back("…");
  }
  return (isExact ? "⇒ " : "≈ ") + shortened(result.text(), previewCharacters);
}

}  // namespace

Evaluation evaluateQuery(const Program& program, const core::Run& query, solver::Options options) {
  Evaluation evaluation;
  options.output = [&output = evaluation.output](std::string_view text) {
    while (!text.empty() && output.size() < outputBytes) appendUtf8(output, takeCodePoint(text));
  };
  evaluation.result = solver::runQuery(program, query, options);
  throwIfCancelled(options.allowance.cancellation);
  return evaluation;
}

std::vector<solver::TestResult> evaluateTests(const Program& program, const core::Test* only,
                                              const Allowance& allowance, const Job& job) {
  const solver::Options options{.allowance = allowance};
  TestCollector collector(job, only != nullptr ? 1 : testsOf(program).size());
  if (only != nullptr) {
    collector.results.push_back(solver::runTest(program, *only, options));
  } else {
    solver::runTests(program, options, collector);
  }
  throwIfCancelled(allowance.cancellation);
  return std::move(collector.results);
}

std::optional<std::uint64_t> writtenCount(const core::Run& query) {
  const auto* constant = query.count != nullptr ? query.count->as<core::Constant>() : nullptr;
  const Datum* count = constant != nullptr ? constant->datum : nullptr;
  if (count == nullptr || count->kind != DatumKind::Integer || count->integer < 0) {
    return std::nullopt;
  }
  return static_cast<std::uint64_t>(count->integer);
}

std::string headlineOf(const solver::QueryResult& result) {
  const std::size_t count = result.answers.size();
  const std::string answers = count == 0 ? "No answers" : counted(count, "answer");
  constexpr std::string_view endings[] = {
      "finished", "limit reached", "diverges", "stopped at the budget", "unsupported", "error"};
  return format("{} · {}", answers, endings[static_cast<std::size_t>(result.ending.outcome)]);
}

std::string previewOf(const Revision& revision, const core::Run& query,
                      const Allowance& allowance) {
  return revision.verdictOn(query, [&] {
    solver::Options options{.allowance = allowance};
    if (query.count == nullptr || writtenCount(query) > previewAnswers) {
      options.limit = previewAnswers + 1;
    }
    const Program& program = *revision.snapshot().program;
    return previewFrom(evaluateQuery(program, query, options).result,
                       program.inexactDialect.empty());
  });
}

std::string verdictOf(const Revision& revision, const core::Test& test,
                      const Allowance& allowance) {
  return revision.verdictOn(test, [&]() -> std::string {
    using Status = solver::TestResult::Status;
    const Program& program = *revision.snapshot().program;
    const solver::TestResult result = evaluateTests(program, &test, allowance, {}).front();
    // A glance is too short to tell a slow query from an endless one, whichever the test expects.
    const bool undecided =
        result.ending.outcome == Outcome::Budget ||
        (test.style == core::Test::Style::Diverges && result.status == Status::Passed &&
         result.ending.outcome != Outcome::Diverges);
    if (undecided) return "Run test";
    if (result.status == Status::Passed) return "✓ Passed";
    if (result.status == Status::Skipped) return "Skipped";
    return program.inexactDialect.empty() ? "✗ Failed" : "✗ Failed, in the nearest dialect";
  });
}

}  // namespace relata::workspace
