#include "solver/runtime/runtime.h"

#include <new>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "solver/runtime/print.h"

namespace relata::solver {
namespace {

std::uintptr_t stackPosition() { return std::bit_cast<std::uintptr_t>(__builtin_frame_address(0)); }

}  // namespace

void raiseError(std::string message) { throw Fault{{Outcome::Error, std::move(message)}}; }

void raiseUnsupported(std::string_view feature) {
  throw Fault{{Outcome::Unsupported, format("{} is not supported", feature)}};
}

Runtime::Runtime(const Program& evaluated, const Options& chosen)
    : stackBase_(stackPosition()),
      budget_(chosen.allowance),
      heap(budget_),
      program(evaluated),
      options(chosen),
      raised(heap, {Value::unspecified()}) {}

void Runtime::renewBudget(const Allowance& allowance) {
  budget_ = Budget(allowance);
  fuel_ = fuelPerCharge;
}

void Runtime::refuel() {
  constexpr std::uint32_t mostChargesAhead = 16'384;
  budget_.spend(fuelPerCharge - std::exchange(fuel_, fuelPerCharge));
  if (runningAhead && ++chargesSinceProgress_ > mostChargesAhead) throw RanAheadTooFar{};
}

void Runtime::write(std::string_view text) {
  beginEffect();
  spend(static_cast<std::int64_t>(text.size()));
  if (!captures.empty()) {
    requirePrintable(captures.back().append(text).size());
  } else if (options.output) {
    options.output(text);
  }
}

void Runtime::requireStack() const {
  // Well under 64 MB, the deepest stack from which AddressSanitizer lets an exception be thrown.
  if (stackBase_ - stackPosition() < limits::stackBytes / 8) return;
  throw BudgetExhausted(BudgetExhausted::Cause::Memory,
                        "the limit on nested queries, handlers and multiple values was reached");
}

void Runtime::requireDepth(std::size_t depth) {
  if (depth <= limits::expansionDepth) return;
  raiseUnsupported(format("a form with more than {} parts", limits::expansionDepth));
}

Ending endingOf(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const Fault& fault) {
    return fault.ending;
  } catch (const BudgetExhausted& exhausted) {
    return {Outcome::Budget, exhausted.what()};
  } catch (const std::bad_alloc&) {
    return {Outcome::Budget, "the system has no more memory to give"};
  }
}

}  // namespace relata::solver
