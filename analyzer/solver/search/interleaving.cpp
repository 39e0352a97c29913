#include "solver/search/interleaving.h"

#include <algorithm>

namespace relata::solver {
namespace {

/// Every parked branch may be explored this far for nothing, so the fuel is a share of the work
/// done so far for each of them. When all answers are wanted, a search that ends wastes nothing.
std::int64_t fuelFor(std::uint64_t stepsSoFar, std::size_t parkedBranches, bool wantsAll) {
  constexpr std::uint64_t leastFuel = 3;
  constexpr std::uint64_t mostFuel = 1U << 13U;
  const std::uint64_t stepsEach = stepsSoFar / (parkedBranches + 1);
  return static_cast<std::int64_t>(
      std::clamp<std::uint64_t>(wantsAll ? stepsEach : stepsEach / 256, leastFuel, mostFuel));
}

}  // namespace

Interleaving::Interleaving(Interpreter& interpreter, GoalCompiler& compiler, bool wantsAll)
    : runtime_(interpreter.runtime),
      scheduler_(runtime_),
      explorer_(interpreter, compiler, scheduler_),
      wantsAll_(wantsAll) {}

Scheduler::Turn Interleaving::takeTurn() {
  if (runtime_.heap.wantsCollection()) runtime_.heap.collect();
  const std::uint64_t first = runtime_.stepsSpent();
  const Scheduler::Turn turn = scheduler_.next();
  if (turn.kind == Stream::Kind::Parked) {
    const std::int64_t fuel =
        fuelFor(steps_, scheduler_.leafCount(), wantsAll_ && !explorer_.hasCommittedOnce());
    scheduler_.supply(explorer_.explore(turn.value, fuel));
  }
  steps_ += runtime_.stepsSpent() - first;
  return turn;
}

}  // namespace relata::solver
