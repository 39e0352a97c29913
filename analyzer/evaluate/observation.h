#pragma once

#include <optional>
#include <string>

#include "evaluate/evaluate.h"

namespace relata::evaluate {

/// How much of a test's output is searched for its verdict.
constexpr std::size_t observedBytes = std::size_t{1} << 20U;

/// What was seen of a test that ran as it is written, on any engine.
struct Observation {
  Ending ending = {};
  /// What it displayed, and then its value.
  std::string output = {};
  /// Some of that was too long to keep.
  bool isCut = false;
  /// Whether its two operands were `equal?`; absent unless both got a value.
  std::optional<bool> areEqual = {};
  /// As `write` prints them, when they were not.
  std::string actual = {};
  std::string expected = {};
};

/// The status, the ending and the values. What cannot be told is skipped. `test` is null for one in
/// a harness that Relata cannot read, and `text` is null for one that `eval` made.
TestResult verdictOn(const core::Test* test, const Datum* text, Observation seen);

/// The result of a test that its harness passes over.
TestResult disabledResult();

}  // namespace relata::evaluate
