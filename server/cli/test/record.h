#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "base/source.h"
#include "cli/console.h"
#include "evaluate/evaluate.h"

namespace relata::cli {

/// A test's result, or the failure of a form outside the tests.
struct TestRecord {
  evaluate::TestResult result;
  /// The start of what it displayed; kept only when it did not pass.
  std::string output = {};
  bool isTest = true;

  /// The title, or else the start of the code.
  std::string name() const;
};

struct TestCounts {
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t skipped = 0;
  /// Forms outside the tests that failed.
  std::size_t errors = 0;

  void add(const TestRecord& record);
  std::string text() const;
};

/// The expected and the actual text, cut to the part around their first difference.
struct Difference {
  std::string expected;
  std::string actual;
  /// The columns before the first one that differs.
  std::size_t column = 0;
};

Difference differenceOf(std::string_view expected, std::string_view actual);

/// Prints nothing for a test that passed.
void printRecord(Output& output, const TestRecord& record);

/// One suite for each source file.
std::string junitReport(const std::vector<TestRecord>& records);

}  // namespace relata::cli
