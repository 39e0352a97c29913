#include "base/budget.h"

#include <gtest/gtest.h>

namespace relata {
namespace {

TEST(Budget, AllowsExactlyItsSteps) {
  Budget budget({.steps = 20'000});
  for (int step = 0; step < 20'000; ++step) budget.spend();
  EXPECT_EQ(budget.stepsSpent(), 20'000U);
  EXPECT_THROW(budget.spend(), BudgetExhausted);
}

TEST(Budget, StopsWhenCancelled) {
  const std::stop_source source;
  Budget budget({.cancellation = source.get_token()});
  budget.spend();
  source.request_stop();
  EXPECT_THROW(budget.spend(1'000'000), BudgetExhausted);
}

TEST(Budget, RefusesMemoryPastItsAllowance) {
  const Budget budget({.memoryBytes = 100});
  EXPECT_NO_THROW(budget.requireMemory(100));
  EXPECT_THROW(budget.requireMemory(101), BudgetExhausted);
}

}  // namespace
}  // namespace relata
