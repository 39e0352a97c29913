#include <algorithm>
#include <cstdio>
#include <map>
#include <tuple>
#include <utility>

#include "base/text.h"
#include "cli/command.h"
#include "cli/evaluation.h"
#include "cli/inputs.h"
#include "cli/snippet.h"
#include "cli/test/coverage.h"
#include "cli/test/progress.h"
#include "cli/test/record.h"
#include "cli/test/selection.h"
#include "host/descriptor.h"
#include "solver/solver.h"

namespace relata::cli {
namespace {

/// Runs programs one after another, and prints each result that needs attention as it comes.
class TestRunner : public solver::Listener {
 public:
  TestRunner(const FileSystem& files, Console& console, Output& report)
      : files_(files), report_(report), caveats_(console.err), progress_(console.err) {}

  Status run(const Program& program, solver::Options options) {
    program_ = &program;
    progress_.show(format("[{}] {}", counts_.text(), program.entry->file->path()));
    std::unique_lock paused = progress_.pause();
    const Status read = caveats_.report(program);
    paused.unlock();
    options.output = [this](std::string_view text) {
      constexpr std::size_t keptBytes = 8192;
      output_ += firstBytes(text, keptBytes - output_.size());
    };
    solver::runTests(program, options, *this);
    return read;
  }

  void testStarted(const core::Test& test, std::string_view title) override {
    output_.clear();
    progress_.show(
        format("[{}] {}", counts_.text(), excerpt(title.empty() ? test.span.text() : title)));
  }

  void testEnded(const solver::TestResult& result) override {
    const bool passed = result.status == solver::TestResult::Status::Passed;
    add({result.test->span, result, passed ? "" : output_});
  }

  /// What Relata cannot evaluate is no failure of the user's; a test that needs it is skipped.
  void formFailed(const TopLevelForm& form, const solver::Ending& ending) override {
    using Verdict = solver::TestResult::Status;
    const bool unsupported = ending.outcome == solver::Outcome::Unsupported;
    if (isToldElsewhere(form, ending)) return;
    add({form.expr->span,
         {.status = unsupported ? Verdict::Skipped : Verdict::Failed, .ending = ending}});
  }

  const TestCounts& counts() const { return counts_; }
  std::vector<TestRecord> takeRecords() { return std::move(records_); }

 private:
  /// A file that two programs load gives each result twice. One that differs is news.
  bool isRepeat(const TestRecord& record) {
    std::string& identity = identities_[record.span.file];
    if (identity.empty() && record.span) identity = files_.identityOf(record.span.file->path());
    const std::tuple key(identity, record.span.begin, record.result.title, record.result.status);
    return firstSeenIn_.emplace(key, program_).first->second != program_;
  }

  void add(TestRecord record) {
    if (isRepeat(record)) return;
    counts_.add(record);
    if (record.result.status != solver::TestResult::Status::Passed) {
      const std::unique_lock paused = progress_.pause();
      printRecord(report_, record);
      report_.flush();
    }
    records_.push_back(std::move(record));
  }

  const FileSystem& files_;
  Output& report_;
  Caveats caveats_;
  TestProgress progress_;
  const Program* program_ = nullptr;
  std::string output_;
  TestCounts counts_;
  std::vector<TestRecord> records_;
  std::map<const SourceFile*, std::string> identities_;
  std::map<std::tuple<std::string, std::uint32_t, std::string, solver::TestResult::Status>,
           const Program*>
      firstSeenIn_;
};

void writeReportFile(const std::string& path, const std::string& contents) {
  std::FILE* file = std::fopen(path.c_str(), "w");
  const bool written = file != nullptr && std::fputs(contents.c_str(), file) >= 0;
  if (file == nullptr || std::fclose(file) != 0 || !written) {
    throw UsageError(format("cannot write {}: {}", path, host::describeError()));
  }
}

}  // namespace

Status testCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const auto programs = selectTestPrograms(inputs);
  const bool junit = request.format == "junit";
  const bool measured = request.coverage || !request.lcovPath.empty();
  Output& report = junit ? console.err : console.out;

  Status status = inputs.status();
  Coverage coverage;
  std::vector<TestRecord> records;
  TestCounts counts;
  {
    TestRunner runner(inputs.files(), console, report);
    for (const auto& program : programs) {
      solver::ClauseCounts clauses;
      solver::Options options = solverOptions(request);
      if (measured) options.coverage = &clauses;
      status = std::max(status, runner.run(*program, std::move(options)));
      if (measured) coverage.add(*program, clauses, inputs.files());
    }
    records = runner.takeRecords();
    counts = runner.counts();
  }

  if (junit) console.out.verbatim(junitReport(records));
  if (request.coverage) coverage.print(report);
  if (records.empty()) printHeading(console.err, {}, "note", Style::Blue, "no tests were found");
  if (counts.errors > 0) report.text(counted(counts.errors, "error") + " outside the tests\n");
  if (counts.failed + counts.errors > 0) status = std::max(status, Status::Found);
  report.text(counts.text(), status == Status::Clean ? Style::Green : Style::Red).text("\n");
  if (!request.lcovPath.empty()) writeReportFile(request.lcovPath, coverage.lcov());
  return status;
}

}  // namespace relata::cli
