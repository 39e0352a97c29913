#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/arena.h"
#include "base/budget.h"
#include "base/ending.h"
#include "expand/core/program.h"
#include "scheme/runtime/heap.h"

namespace relata::meaning {
struct CodeAnalysis;
}

namespace relata::scheme {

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
struct ProgramExit {
  /// As the system would see it: 0 for success.
  std::int64_t status = 0;
};

/// The timer of an engine ran out inside a query, which cannot be suspended.
struct TimerExpired {};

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
  Runtime(const Program& evaluated, const Allowance& allowance);

  /// Counts work against the budget, for the price of a subtraction.
  [[gnu::always_inline]] void spend(std::int64_t steps = 1) {
    fuel_ -= steps;
    if (fuel_ < 0) [[unlikely]] {
      refuel();
    }
  }
  /// `spend()` for the interpreter, which on true must call `spend(0)` and see to the timer.
  bool takeStep() { return --fuel_ < 0; }
  std::uint64_t stepsSpent() const {
    return budget_.stepsSpent() + static_cast<std::uint64_t>(charge_ - fuel_);
  }
  const Budget& budget() const { return budget_; }
  void renewBudget(const Allowance& allowance);

  /// Counts memory outside the heap that stays until the evaluation ends, or longer.
  void keepForGood(std::size_t bytes) { budget_.requireMemory(bytesKept_ += bytes); }

  /// Values outside the heap, which never move. Their parts must be outside it too.
  Value constantObject(Type type, Values fields);
  Value constantPair(Value car, Value cdr);
  /// A copy outside the heap of a number, a string or a bytevector. Anything else is its own copy.
  Value constantAtom(Value atom);

  /// Makes the timer due after that many steps, or stops it for 0. Gives the steps that it had
  /// left.
  std::int64_t setTimer(std::int64_t steps);
  void stopTimer() {
    timer_ = 0;
    timerDue_ = false;
  }
  bool isTimerDue() const { return timerDue_; }
  /// Whether the timer was last set by code outside the innermost query or test in progress.
  bool isTimerOutside() const { return timerNesting_ < nesting; }

  /// Comes before anything that can be seen from outside the current branch.
  void beginEffect() {
    if (runningAhead || racing) throw RanAheadTooFar{};
    heap.pin();
  }
  void write(std::string_view text);
  /// The search calls this whenever it gets back to choosing a branch.
  void noteProgress() { chargesSinceProgress_ = 0; }
  /// Throws when procedures written in C++ have called each other too deeply.
  void requireStack() const;

  /// Refuses a form so long that its compiled code would nest past `limits::expansionDepth`.
  static void requireDepth(std::size_t depth);

  /// Made when it is first needed, which the `interleave` strategy never does.
  meaning::CodeAnalysis& codeAnalysis();

  [[gnu::always_inline]] Value newVariable() { return heap.variable(nextAge++); }

 private:
  static constexpr std::int64_t fuelPerCharge = 1024;
  void refuel();
  void recharge();

  std::shared_ptr<meaning::CodeAnalysis> codeAnalysis_;
  std::int64_t fuel_ = fuelPerCharge;
  /// What `fuel_` started from.
  std::int64_t charge_ = fuelPerCharge;
  std::int64_t timer_ = 0;
  std::uint32_t timerNesting_ = 0;
  bool timerDue_ = false;
  std::uint32_t chargesSinceProgress_ = 0;
  std::size_t bytesKept_ = 0;
  std::uintptr_t stackBase_;
  Budget budget_;
  Arena constants_;

 public:
  Heap heap;
  const Program& program;
  /// Receives what the code displays; without it, output is dropped.
  std::function<void(std::string_view)> output;
  /// When set, coverage is added to it.
  core::ClauseCounts* coverage = nullptr;
  /// The age of the next variable. A search winds it back with each branch.
  std::uint64_t nextAge = 0;
  /// Whether the current search may be doing work that the dialect would do later, or never.
  bool runningAhead = false;
  /// Set while several searches of one query take turns. Each keeps its output in `captures`, and
  /// none may change what the others see.
  bool racing = false;
  /// Work past this count of `stepsSpent` throws `RanAheadTooFar`.
  std::uint64_t deadline = std::numeric_limits<std::uint64_t>::max();
  /// How many queries and tests are in progress, one inside the other.
  std::uint32_t nesting = 0;
  std::uint64_t queriesStarted = 0;
  std::uint64_t gensymCount = 0;
  /// Output goes to the last of these, while there is one.
  std::vector<std::string> captures;
  /// One value: the object of the last `raise`.
  RootedValues raised;
  /// What `%observe` last passed on, in each of its two slots.
  RootedValues observed;
  /// One value: see dynamic_state.h.
  RootedValues dynamicState;
  /// Something that evaluated code has seen and that the user's own Scheme may give otherwise, such
  /// as "the order of a hash table". A test that fails afterwards may be failing only here.
  std::string doubt;
  /// A query inside another has used a variable of the outer one, so the solver may not be exact.
  bool sharesVariables = false;
  std::vector<Value> prefabTypes;
  std::uint32_t lastIdentityHash = 0;
  /// Carries out `(%host operation argument ...)` for the macro expander. It never collects.
  std::function<Value(Values)> host;
};

/// Runs `work`, and gives the ending for whatever stopped it. Lets `ProgramExit` through.
Ending endingOf(const std::function<void()>& work);

}  // namespace relata::scheme
