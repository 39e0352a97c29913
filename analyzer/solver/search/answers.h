#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "scheme/runtime/runtime.h"

namespace relata::solver {

using namespace scheme;

/// The answers that one search has found for a reported query, as values and as text.
class Answers {
 public:
  Answers(Runtime& runtime, std::optional<std::uint64_t> limit)
      : runtime_(runtime), limit_(limit), values_(runtime.heap) {}

  /// Throws `BudgetExhausted` past `limits::answerBytes`.
  void add(Value answer);
  /// Takes the answers of another search of the same query, in exchange for its own.
  void swap(Answers& other) noexcept;

  std::size_t size() const { return texts_.size(); }
  /// How many the query asks for; absent for all.
  std::optional<std::uint64_t> limit() const { return limit_; }
  bool areEnough() const { return limit_ == size(); }
  Values values() const { return values_.values; }
  std::vector<std::string>& texts() { return texts_; }
  /// Whether one came after the first eighth of the steps from `firstStep` until now.
  bool cameLate(std::uint64_t firstStep) const {
    return lastStep_ > firstStep + (runtime_.stepsSpent() - firstStep) / 8;
  }

 private:
  Runtime& runtime_;
  std::optional<std::uint64_t> limit_;
  RootedValues values_;
  std::vector<std::string> texts_;
  std::size_t bytes_ = 0;
  std::uint64_t lastStep_ = 0;
};

}  // namespace relata::solver
