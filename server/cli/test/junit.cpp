#include <map>

#include "base/printable.h"
#include "base/text.h"
#include "cli/test/record.h"

namespace relata::cli {
namespace {

/// For content and attribute values. Any bytes may be given.
std::string xmlText(std::string_view text) {
  // Line feeds and brackets are escaped for the sake of a CI runner that is shown the report.
  constexpr std::string_view special = "<>&\"\n\t[";
  return printableWithEscapes(text, special, "&#{};");
}

struct JunitTotals {
  TestCounts counts;
  double seconds = 0;

  void add(const TestRecord& record) {
    counts.add(record);
    seconds += record.result.seconds;
  }
  std::string attributes() const {
    return format(R"(tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3f}")",
                  counts.passed + counts.failed + counts.skipped + counts.errors, counts.failed,
                  counts.errors, counts.skipped, seconds);
  }
};

std::string junitVerdict(const TestRecord& record) {
  const evaluate::TestResult& result = record.result;
  std::string message = result.ending.detail;
  if (result.status == evaluate::TestResult::Status::Skipped) {
    return format(R"(<skipped message="{}"/>)", xmlText(message));
  }
  std::string body = message;
  if (!result.expected.empty() || !result.actual.empty()) {
    const Difference difference = differenceOf(result.expected, result.actual);
    message = format("expected {}, but got {}", difference.expected, difference.actual);
    body = format("expected: {}\nactual:   {}", result.expected, result.actual);
  }
  return format(R"(<{0} message="{1}">{2}</{0}>)", record.isTest ? "failure" : "error",
                xmlText(message), xmlText(body));
}

std::string junitCase(const std::string& path, const TestRecord& record) {
  std::string element =
      format(R"(    <testcase name="{0}" classname="{1}" file="{1}" line="{2}" time="{3:.3f}")",
             xmlText(record.name()), xmlText(path), record.result.span.lineNumber(),
             record.result.seconds);
  const bool passed = record.result.status == evaluate::TestResult::Status::Passed;
  const bool isNative = record.result.engine == evaluate::Engine::Native;
  if (passed && isNative) return element + "/>\n";
  element += ">\n";
  if (!isNative) {
    element += format("      <properties><property name=\"engine\" value=\"{}\"/></properties>\n",
                      evaluate::nameOf(record.result.engine));
  }
  if (!passed) element += format("      {}\n", junitVerdict(record));
  if (!record.output.empty()) {
    element += format("      <system-out>{}</system-out>\n", xmlText(record.output));
  }
  return element + "    </testcase>\n";
}

}  // namespace

std::string junitReport(const std::vector<TestRecord>& records) {
  struct Suite {
    JunitTotals totals;
    std::string cases;
  };
  JunitTotals totals;
  std::map<std::string, Suite> suites;
  for (const TestRecord& record : records) {
    if (!record.isTest && record.result.status != evaluate::TestResult::Status::Failed) continue;
    const std::string path = record.result.span ? record.result.span.file->path() : "";
    totals.add(record);
    suites[path].totals.add(record);
    suites[path].cases += junitCase(path, record);
  }
  std::string report =
      format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"relata\" {}>\n",
             totals.attributes());
  for (const auto& [path, suite] : suites) {
    report += format("  <testsuite name=\"{}\" {}>\n{}  </testsuite>\n", xmlText(path),
                     suite.totals.attributes(), suite.cases);
  }
  return report + "</testsuites>\n";
}

}  // namespace relata::cli
