#include <algorithm>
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
#include "evaluate/evaluate.h"
#include "platform/files.h"
#include "platform/path.h"
#include "syntax/recognition.h"

namespace relata::cli {
namespace {

/// Runs programs one after another, and prints each result that needs attention as it comes.
class TestRunner : public evaluate::Listener {
 public:
  TestRunner(const FileSystem& files, Console& console, Output& report)
      : files_(files), report_(report), caveats_(console.err), progress_(console.err) {}

  Status run(const Program& program, evaluate::Options options) {
    program_ = &program;
    lastEngine_ = evaluate::Engine::Auto;
    progress_.show(format("[{}] {}", counts_.text(), program.entry->file->path()));
    std::unique_lock paused = progress_.pause();
    const Status read = caveats_.report(program, evaluate::engineFor(program, options));
    paused.unlock();
    options.output = [this](std::string_view text) {
      constexpr std::size_t keptBytes = 8192;
      output_ += firstBytes(text, keptBytes - output_.size());
    };
    evaluate::runTests(program, options, *this);
    return read;
  }

  void testStarted(const Span& test, std::string_view title) override {
    output_.clear();
    progress_.show(format("[{}] {}", counts_.text(), excerpt(title.empty() ? test.text() : title)));
  }

  void testEnded(const evaluate::TestResult& result) override {
    const bool passed = result.status == evaluate::TestResult::Status::Passed;
    if (std::exchange(lastEngine_, result.engine) != result.engine) {
      const std::unique_lock paused = progress_.pause();
      caveats_.noteEngine(*program_, result.engine);
    }
    add({result, passed ? "" : output_});
    output_.clear();
  }

  /// What Relata cannot evaluate is no failure of the user's; a test that needs it is skipped.
  void formFailed(const TopLevelForm& form, const Ending& ending) override {
    using Verdict = evaluate::TestResult::Status;
    const bool unsupported = ending.outcome == Outcome::Unsupported;
    if (caveats_.hasTold(form)) return;
    add({.result = {.span = form.expr->span,
                    .status = unsupported ? Verdict::Skipped : Verdict::Failed,
                    .ending = ending},
         .isTest = false});
  }

  void note(const std::string& text) {
    const std::unique_lock paused = progress_.pause();
    caveats_.note(text);
  }

  const TestCounts& counts() const { return counts_; }
  bool hasLeftOutForms() const { return unsupportedForms_ > 0; }
  std::vector<TestRecord> takeRecords() { return std::move(records_); }

 private:
  /// A file that two programs load gives each result twice. One that differs is news.
  bool isRepeat(const TestRecord& record) {
    std::string& identity = identities_[record.result.span.file];
    if (identity.empty() && record.result.span)
      identity = files_.identityOf(record.result.span.file->path());
    const std::tuple key(identity, record.result.span.begin, record.result.title,
                         record.result.status);
    return firstSeenIn_.emplace(key, program_).first->second != program_;
  }

  void add(TestRecord record) {
    if (isRepeat(record)) return;
    counts_.add(record);
    using Verdict = evaluate::TestResult::Status;
    // One missing feature can stop dozens of a library's definitions.
    constexpr std::size_t mostUnsupportedForms = 5;
    const bool isUnsupportedForm = !record.isTest && record.result.status == Verdict::Skipped;
    if (isUnsupportedForm && ++unsupportedForms_ > mostUnsupportedForms) {
      note("more forms are not supported, and are not shown");
    } else if (record.result.status != Verdict::Passed) {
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
  evaluate::Engine lastEngine_ = evaluate::Engine::Auto;
  std::string output_;
  TestCounts counts_;
  std::size_t unsupportedForms_ = 0;
  std::vector<TestRecord> records_;
  std::map<const SourceFile*, std::string> identities_;
  std::map<std::tuple<std::string, std::uint32_t, std::string, evaluate::TestResult::Status>,
           const Program*>
      firstSeenIn_;
};

/// A forgotten argument, as in `--lcov *.scm`, must not cost the user a program.
void refuseSourceAsReport(const std::string& path, const FileSystem& files) {
  const FileRead existing = files.read(path);
  const auto document = existing.file ? readDocument(existing.file) : nullptr;
  if (hasSourceExtension(path) || hasSourceExtension(files.identityOf(path)) ||
      platform::fileNameOf(path) == host::configurationName ||
      (document && !document->forms.empty() && isSurelyScheme(*document))) {
    throw UsageError(
        format("--lcov would write over the source file {}; give it a name of its own, "
               "such as lcov.info",
               path));
  }
}

void writeReportFile(const std::string& path, const std::string& contents) {
  if (const std::error_code error = platform::writeFile(path, contents)) {
    throw UsageError(format("cannot write {}: {}", path, platform::describeError(error)));
  }
}

/// Only the solver can count clauses. Where it is not exact, the verdicts come from another run.
Status runWithCoverage(TestRunner& runner, const Program& program, const evaluate::Options& options,
                       core::ClauseCounts& clauses) {
  evaluate::Options counting = options;
  counting.coverage = &clauses;
  if (evaluate::engineFor(program, counting) == evaluate::engineFor(program, options)) {
    return runner.run(program, std::move(counting));
  }
  evaluate::Listener deaf;
  evaluate::runTests(program, counting, deaf);
  runner.note("coverage: " + program.inexactDialect);
  return runner.run(program, options);
}

void pointToWhy(Output& output, const std::vector<TestRecord>& records) {
  const auto failure = std::ranges::find_if(records, [](const TestRecord& record) {
    return record.isTest && record.result.status == evaluate::TestResult::Status::Failed &&
           record.result.engine == evaluate::Engine::Native && !record.result.actual.empty();
  });
  if (failure == records.end()) return;
  const Span& span = failure->result.span;
  output
      .field(format("`relata why {} {}` looks for the goal that makes a test fail.",
                    span.file->path(), span.lineNumber()))
      .text("\n");
}

}  // namespace

Status testCommand(const ParsedArguments& request, Console& console) {
  const evaluate::Options options = solverOptions(request);
  Inputs inputs(request, console);
  if (!request.lcovPath.empty()) refuseSourceAsReport(request.lcovPath, inputs.files());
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
      core::ClauseCounts clauses;
      status = std::max(status, measured ? runWithCoverage(runner, *program, options, clauses)
                                         : runner.run(*program, options));
      if (measured) coverage.add(*program, clauses, inputs.files());
    }
    records = runner.takeRecords();
    counts = runner.counts();
    if (counts.passed == 0 && runner.hasLeftOutForms()) status = std::max(status, Status::Found);
  }

  if (junit) console.out.verbatim(junitReport(records));
  if (!junit && console.err.isTerminal()) pointToWhy(console.err, records);
  if (request.coverage) coverage.print(report);
  if (records.empty()) printHeading(console.err, {}, "note", Style::Blue, "no tests were found");
  if (counts.errors > 0) report.text(counted(counts.errors, "error") + " outside the tests\n");
  const bool deniesSkips = request.denySkipped || counts.passed == 0;
  if (counts.failed + counts.errors > 0 || (deniesSkips && counts.skipped > 0)) {
    status = std::max(status, Status::Found);
  }
  report.text(counts.text(), status == Status::Clean ? Style::Green : Style::Red).text("\n");
  if (request.lcovPath.empty()) return status;
  if (const std::string trace = coverage.lcov(records); !trace.empty()) {
    writeReportFile(request.lcovPath, trace);
  } else {
    printHeading(console.err, {}, "note", Style::Blue,
                 format("there is nothing to cover, so {} was not written", request.lcovPath));
  }
  return status;
}

}  // namespace relata::cli
