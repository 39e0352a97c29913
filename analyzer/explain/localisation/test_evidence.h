#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "explain/explanation.h"
#include "trace/derivation.h"
#include "trace/divergence.h"
#include "trace/slice.h"

namespace relata::explain {

/// How a test fails.
enum class Symptom : std::uint8_t {
  Error,
  Endless,
  Missing,    ///< an expected answer cannot be derived; there may be extra ones too
  Extra,      ///< answers that are not expected, while the expected ones can still be derived
  Reordered,  ///< the expected answers, in another order
  Differs,    ///< its value is not simply that of a query
};

/// What running one test shows.
struct TestEvidence {
  /// `Undecided` is for a test that is slow or skipped.
  enum class Verdict : std::uint8_t { Passes, Fails, Undecided };

  struct Absence {
    /// Without its constraints.
    const Datum* term;
    trace::Relaxations relaxations;
  };

  const core::Test* test = nullptr;
  Verdict verdict = Verdict::Undecided;
  evaluate::TestResult result = {};
  /// Whether `studyTest` has seen it.
  bool isStudied = false;
  /// The query whose answers the test compares, if it is of that form.
  const core::Run* query = nullptr;
  /// Of that query's first answers. For another test, one stands for all that its queries did.
  trace::Spectrum spectrum = {};

  // The rest is for a test that fails.
  Symptom symptom = Symptom::Differs;
  /// Indices of the answers that are not expected, or come once too often.
  std::set<std::size_t> extra = {};
  std::vector<std::string> answers = {};
  /// Expected answers that did not come, and those of the first few that cannot be derived.
  std::vector<const Datum*> absent = {};
  std::vector<Absence> underivable = {};
  std::optional<trace::Recurrence> loop = {};
  /// What the query took, if it ends.
  std::optional<std::uint64_t> steps = {};
  /// Holds the expected answers.
  std::shared_ptr<const Document> expectedText = {};
};

/// A test that takes more is no evidence, unless it is the one in question.
constexpr std::uint64_t stepsForEvidence = 1'000'000;

/// Runs a test and judges it, with no further study.
TestEvidence judgeTest(const Program& program, const core::Test& test,
                       const evaluate::Options& options);

/// Fills in the rest of what `judgeTest` gave.
void studyTest(const Program& program, TestEvidence& evidence, const SharedAllowance& allowance);

}  // namespace relata::explain
