#pragma once

#include <cstddef>
#include <functional>
#include <unordered_map>
#include <vector>

#include "solver/solver.h"

namespace relata::solver {

/// Stands between the tests of a program and their listener, and holds back each result that may
/// be the solver's doing: a failure under an inexact dialect, or an unsupported feature. Those
/// tests are then run on the program's own implementation, taken as plain Scheme, which is slow but
/// exact.
class SecondOpinion final : public Listener {
 public:
  /// Runs the tests of a program that `chosen` accepts.
  using RunTests =
      std::function<void(const Program& program, const Options& options, Listener& listener,
                         const std::function<bool(const core::Test&)>& chosen)>;

  SecondOpinion(const Program& program, Listener& listener)
      : program_(program), listener_(listener) {}

  /// Reports the results that were held back.
  void settle(const Options& options, const RunTests& runTests);

  void testStarted(const core::Test& test, std::string_view title) override;
  void testEnded(const TestResult& result) override;
  void formFailed(const TopLevelForm& form, const Ending& ending) override;

 private:
  struct Doubt {
    TestResult result;
    /// How often the same test had ended before.
    std::size_t turn = 0;
  };

  bool isInDoubt(const TestResult& result) const;
  void report(TestResult first, const TestResult* second);

  const Program& program_;
  Listener& listener_;
  std::unordered_map<const core::Test*, std::size_t> turns_;
  std::vector<Doubt> doubts_;
};

}  // namespace relata::solver
