#include "cli/test/record.h"

#include <algorithm>

#include "base/printable.h"
#include "base/text.h"
#include "cli/display_width.h"
#include "cli/evaluation.h"
#include "cli/snippet.h"

namespace relata::cli {

using TestStatus = evaluate::TestResult::Status;

std::string TestRecord::name() const {
  return result.title.empty() ? excerpt(result.span.text()) : result.title;
}

void TestCounts::add(const TestRecord& record) {
  if (!record.isTest) {
    errors += record.result.status == TestStatus::Failed ? 1 : 0;
  } else if (record.result.status == TestStatus::Passed) {
    ++passed;
  } else {
    ++(record.result.status == TestStatus::Failed ? failed : skipped);
  }
}

std::string TestCounts::text() const {
  return format("{} passed, {} failed, {} skipped", passed, failed, skipped);
}

Difference differenceOf(std::string_view expected, std::string_view actual) {
  constexpr std::size_t bytesBefore = 40;
  constexpr std::size_t bytesFrom = 60;
  const auto sameBytes = std::ranges::mismatch(expected, actual).in1 - expected.begin();
  const std::string_view same = firstBytes(expected, static_cast<std::size_t>(sameBytes));
  const std::string_view shown = lastBytes(same, bytesBefore);
  const std::string lead = (shown.size() < same.size() ? "..." : "") + printable(shown);
  const auto cut = [&](std::string_view text) {
    const std::string_view rest = firstBytes(text.substr(same.size()), bytesFrom);
    return lead + printable(rest) + (same.size() + rest.size() < text.size() ? "..." : "");
  };
  return {cut(expected), cut(actual), displayWidth(lead)};
}

void printRecord(Output& output, const TestRecord& record) {
  const evaluate::TestResult& result = record.result;
  if (result.status == TestStatus::Passed) return;
  if (!record.isTest) return printEnding(output, record.result.span, result.ending);
  const bool failed = result.status == TestStatus::Failed;
  printHeading(output, record.result.span, failed ? "failed" : "skipped",
               failed ? Style::Red : Style::Yellow, record.name());
  if (!result.ending.detail.empty()) {
    output.text("  ").field(result.ending.detail).text("\n");
    if (const Span& cause = result.ending.span; cause && !record.result.span.contains(cause)) {
      printAt(output, cause, "note", Style::Blue, "it stopped here");
    }
  }
  if (!result.expected.empty() || !result.actual.empty()) {
    const Difference difference = differenceOf(result.expected, result.actual);
    output.text("  expected: ").field(difference.expected).text("\n");
    output.text("  actual:   ").field(difference.actual).text("\n");
    output.text(format("            {:{}}", "", difference.column))
        .text("^", Style::Red)
        .text("\n");
  }
  if (const std::string_view advice = adviceAfter(result.engine);
      !failed && !result.isDisabled && !advice.empty()) {
    output.text("  ").text(advice).text("\n");
  }
  if (failed && !record.output.empty()) {
    output.text("  output:\n").text(record.output).text(record.output.ends_with('\n') ? "" : "\n");
  }
}

}  // namespace relata::cli
