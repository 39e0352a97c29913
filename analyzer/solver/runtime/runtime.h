#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "base/budget.h"
#include "solver/runtime/heap.h"
#include "solver/solver.h"

namespace relata::solver {

/// Ends an evaluation as an error or as unsupported.
struct Fault {
  Ending ending;
  /// `raise` left its object in `Runtime::raised`.
  bool carriesObject = false;
};

[[noreturn]] void raiseError(std::string message);
/// `feature` completes "... is not supported".
[[noreturn]] void raiseUnsupported(std::string_view feature);

/// `exit` was called.
struct ProgramExit {};

/// A search that ran ahead of the dialect's order met something that must not happen early: a
/// side effect, or a computation that may never end. Nothing has been changed by then.
struct RanAheadTooFar {};

/// The result of a search that leaves the written order. Nothing when it stops at something that
/// the written order might never meet, so that the caller must search again in that order.
template <class Search>
auto tryOutOfOrder(Search&& search) -> std::optional<decltype(search())> {
  try {
    return search();
  } catch (const RanAheadTooFar&) {
  } catch (const Fault&) {
  } catch (const BudgetExhausted& exhausted) {
    if (exhausted.cause() != BudgetExhausted::Cause::Memory) throw;
  }
  return std::nullopt;
}

/// The state that all of one evaluation shares: heap, budget and output.
class Runtime final {
 public:
  Runtime(const Program& evaluated, const Options& chosen);

  /// Counts work against the budget, for the price of a subtraction.
  void spend(std::int64_t steps = 1) {
    fuel_ -= steps;
    if (fuel_ < 0) [[unlikely]] {
      refuel();
    }
  }
  std::uint64_t stepsSpent() const {
    return budget_.stepsSpent() + static_cast<std::uint64_t>(fuelPerCharge - fuel_);
  }
  const Budget& budget() const { return budget_; }
  void renewBudget(const Allowance& allowance);

  /// Counts memory outside the heap that stays until the evaluation ends, or longer.
  void keepForGood(std::size_t bytes) { budget_.requireMemory(bytesKept_ += bytes); }

  /// Comes before anything that can be seen from outside the current branch.
  void beginEffect() {
    if (runningAhead) throw RanAheadTooFar{};
    heap.pin();
  }
  void write(std::string_view text);
  /// The search calls this whenever it gets back to choosing a branch.
  void noteProgress() { chargesSinceProgress_ = 0; }
  /// Throws when procedures written in C++ have called each other too deeply.
  void requireStack() const;

  /// Refuses a form so long that its compiled code would nest past `limits::expansionDepth`.
  static void requireDepth(std::size_t depth);

  Value newVariable() { return heap.variable(nextAge++); }

 private:
  static constexpr std::int64_t fuelPerCharge = 1024;
  void refuel();

  std::int64_t fuel_ = fuelPerCharge;
  std::uint32_t chargesSinceProgress_ = 0;
  std::size_t bytesKept_ = 0;
  std::uintptr_t stackBase_;
  Budget budget_;

 public:
  Heap heap;
  const Program& program;
  const Options& options;
  /// The age of the next variable. A search winds it back with each branch.
  std::uint64_t nextAge = 0;
  /// Whether the current search may be doing work that the dialect would do later, or never.
  bool runningAhead = false;
  std::uint64_t queriesStarted = 0;
  std::uint64_t gensymCount = 0;
  /// What each `with-output-to-string` in progress has received, the innermost last.
  std::vector<std::string> captures;
  /// One value: the object of the last `raise`.
  RootedValues raised;
};

/// Runs `work`, and gives the ending for whatever stopped it. Lets `ProgramExit` through.
Ending endingOf(const std::function<void()>& work);

}  // namespace relata::solver
