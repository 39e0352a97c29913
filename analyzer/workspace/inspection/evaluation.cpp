#include "workspace/inspection/evaluation.h"

#include <algorithm>
#include <span>
#include <utility>

#include "analysis/reports/reports.h"
#include "base/text.h"
#include "workspace/inspection/rich_text.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

constexpr std::size_t outputBytes = std::size_t{64} << 10U;
constexpr std::size_t previewAnswers = 3;
constexpr std::size_t previewCharacters = 60;

class TestCollector : public evaluate::Listener {
 public:
  TestCollector(const Job& job, std::size_t expected) : job_(job), expected_(expected) {}

  void testEnded(const evaluate::TestResult& result) override {
    results.push_back(result);
    if (job_.progress) job_.progress(results.size(), std::max(expected_, results.size() + 1));
  }

  std::vector<evaluate::TestResult> results;

 private:
  const Job& job_;
  std::size_t expected_;
};

/// Whether the analysis has proved that a search for all of the query's answers has no end.
bool isProvedEndless(const analysis::Analysis& analysis, const core::Run& query) {
  const auto target = analysis::relationOf(analysis, query);
  if (!target || query.count != nullptr) return false;
  const analysis::RelationReport report = analysis::describe(analysis, *target);
  return !report.modes.empty() &&
         report.modes.front().termination == analysis::Termination::Diverges;
}

/// Empty for a query that has ended, with all its answers in sight.
std::string previewRemark(const evaluate::QueryResult& result, bool showsAll) {
  const std::size_t count = result.answers.size();
  switch (result.ending.outcome) {
    case Outcome::Finished:
      return showsAll ? "" : counted(count, "answer");
    case Outcome::Limit:
      return format("cut short at {}", count);
    case Outcome::Diverges:
      return "never ends";
    case Outcome::Budget:
      return "still searching";
    case Outcome::Unsupported:
      return "not supported";
    case Outcome::Error:
      break;
  }
  std::string detail = result.ending.detail;
  std::erase(detail, '`');
  return "error: " + shortened(detail, previewCharacters);
}

std::string previewFrom(const evaluate::QueryResult& result, bool isExact) {
  const std::size_t count = result.answers.size();
  const std::string all =
      format("({}{})", join(std::span(result.answers).first(std::min(count, previewAnswers)), " "),
             count > previewAnswers ? " …" : "");
  const std::string shown = shortened(all, previewCharacters);
  std::string remark = previewRemark(result, count <= previewAnswers && shown == all);
  if (count == 0 && !result.ending.complete()) return remark;
  // The remark comes first, since an editor cuts a long hint short.
  return format("{}{}{} {}", remark, remark.empty() ? "" : " ", isExact ? "⇒" : "≈", shown);
}

std::string_view endingInWords(Outcome outcome) {
  switch (outcome) {
    case Outcome::Finished:
      return "finished";
    case Outcome::Limit:
      return "there may be more";
    case Outcome::Diverges:
      return "never ends";
    case Outcome::Budget:
      return "not finished yet";
    case Outcome::Unsupported:
      return "not supported";
    case Outcome::Error:
      break;
  }
  return "stopped by an error";
}

}  // namespace

Evaluation evaluateQuery(const Program& program, const core::Run& query,
                         evaluate::Options options) {
  Evaluation evaluation;
  options.output = [&output = evaluation.output](std::string_view text) {
    while (!text.empty() && output.size() < outputBytes) appendUtf8(output, takeCodePoint(text));
  };
  evaluation.result = evaluate::runQuery(program, query, options);
  throwIfCancelled(options.allowance.cancellation);
  return evaluation;
}

std::vector<evaluate::TestResult> evaluateTests(const Program& program, const core::Test* only,
                                                const evaluate::Options& options, const Job& job) {
  TestCollector collector(job, only != nullptr ? 1 : testsOf(program).size());
  if (only != nullptr) {
    collector.results.push_back(evaluate::runTest(program, *only, options));
  } else {
    evaluate::runTests(program, options, collector);
  }
  throwIfCancelled(options.allowance.cancellation);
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

std::string headlineOf(const evaluate::QueryResult& result) {
  const std::size_t count = result.answers.size();
  const std::string answers = count == 0 ? "No answers" : counted(count, "answer");
  return format("{} · {}", answers, endingInWords(result.ending.outcome));
}

std::string previewOf(const Revision& revision, const core::Run& query,
                      const evaluate::Options& options) {
  return revision.verdictOn(query, [&] {
    const Snapshot& snapshot = revision.snapshot();
    const Program& program = *snapshot.program;
    evaluate::QueryResult result = evaluateQuery(program, query, options).result;
    if (result.ending.outcome == Outcome::Budget && program.inexactDialect.empty() &&
        isProvedEndless(*snapshot.analysis, query)) {
      result.ending.outcome = Outcome::Diverges;
    }
    return previewFrom(result, !result.approximate);
  });
}

std::string verdictOf(const Revision& revision, const core::Test& test,
                      const evaluate::Options& options) {
  return revision.verdictOn(test, [&]() -> std::string {
    using Status = evaluate::TestResult::Status;
    const Program& program = *revision.snapshot().program;
    const evaluate::TestResult result = evaluateTests(program, &test, options, {}).front();
    // A glance is too short to tell a slow query from an endless one, whichever the test expects.
    const bool undecided =
        result.ending.outcome == Outcome::Budget ||
        (test.style == core::Test::Style::Diverges && result.status == Status::Passed &&
         result.ending.outcome != Outcome::Diverges);
    if (undecided) return "Run test";
    if (result.status == Status::Passed) return "✓ Passed";
    if (result.status == Status::Skipped) return "Skipped";
    return result.approximate ? "✗ Failed, on a similar miniKanren" : "✗ Failed";
  });
}

}  // namespace relata::workspace
