#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <stop_token>
#include <string>

namespace relata {

/// What one piece of work may use.
struct Allowance {
  std::uint64_t steps = std::numeric_limits<std::uint64_t>::max();
  std::chrono::milliseconds time = std::chrono::seconds(10);
  std::size_t memoryBytes = std::size_t{2048} << 20U;
  std::stop_token cancellation = {};
};

/// Thrown by a budget that has run out. `what()` names the limit.
class BudgetExhausted : public std::runtime_error {
 public:
  enum class Cause : std::uint8_t { Steps, Time, Memory, Cancelled };
  BudgetExhausted(Cause cause, const std::string& message)
      : std::runtime_error(message), cause_(cause) {}
  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

/// Meters work against an allowance, from its construction on. One thread uses it. Every loop
/// whose length the input controls spends from one.
class Budget {
 public:
  explicit Budget(Allowance allowance = {});

  /// A subtraction and a branch; the clock and the cancellation are read once in many steps.
  void spend(std::int64_t steps = 1) {
    fuel_ -= steps;
    if (fuel_ < 0) [[unlikely]] {
      refuel();
    }
  }
  /// Throws when holding `bytes` in all would pass the allowance.
  void requireMemory(std::size_t bytes) const;

  std::uint64_t stepsSpent() const { return granted_ - static_cast<std::uint64_t>(fuel_); }
  std::chrono::duration<double> elapsed() const;
  const Allowance& allowance() const { return allowance_; }

 private:
  void refuel();

  std::int64_t fuel_ = 0;
  std::uint64_t granted_ = 0;
  Allowance allowance_;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace relata
