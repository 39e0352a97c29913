#include "base/budget.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace relata {

Budget::Budget(Allowance allowance)
    : allowance_(std::move(allowance)), start_(std::chrono::steady_clock::now()) {}

void Budget::requireMemory(std::size_t bytes) const {
  if (bytes <= allowance_.memoryBytes) return;
  throw BudgetExhausted(
      BudgetExhausted::Cause::Memory,
      format("the memory limit of {} MB was reached", allowance_.memoryBytes >> 20U));
}

std::chrono::duration<double> Budget::elapsed() const {
  return std::chrono::steady_clock::now() - start_;
}

void Budget::refuel() {
  using Cause = BudgetExhausted::Cause;
  constexpr std::uint64_t stepsBetweenChecks = 8192;
  granted_ = stepsSpent();
  fuel_ = 0;
  if (allowance_.cancellation.stop_requested()) {
    throw BudgetExhausted(Cause::Cancelled, "the evaluation was cancelled");
  }
  if (granted_ > allowance_.steps) {
    throw BudgetExhausted(Cause::Steps,
                          format("the limit of {} steps was reached", allowance_.steps));
  }
  if (const std::chrono::duration<double> limit = allowance_.time; elapsed() > limit) {
    throw BudgetExhausted(Cause::Time,
                          format("the time limit of {:g} s was reached", limit.count()));
  }
  const std::uint64_t grant = std::min(stepsBetweenChecks, allowance_.steps - granted_);
  granted_ += grant;
  fuel_ = static_cast<std::int64_t>(grant);
}

}  // namespace relata
