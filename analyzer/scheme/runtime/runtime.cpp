#include "scheme/runtime/runtime.h"

#include <array>
#include <new>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "meaning/effects.h"
#include "scheme/runtime/print.h"

namespace relata::scheme {
namespace {

std::uintptr_t stackPosition() { return std::bit_cast<std::uintptr_t>(__builtin_frame_address(0)); }

}  // namespace

void raiseError(std::string message) { throw Fault{{Outcome::Error, std::move(message)}}; }

void raiseUnsupported(std::string_view feature) {
  throw Fault{{Outcome::Unsupported, format("{} is not supported", feature)}};
}

Runtime::Runtime(const Program& evaluated, const Allowance& allowance)
    : stackBase_(stackPosition()),
      budget_(allowance),
      heap(budget_),
      program(evaluated),
      raised(heap, {Value::unspecified()}),
      observed(heap, {Value::absent(), Value::absent()}),
      dynamicState(heap, {Value::boolean(false)}) {}

void Runtime::renewBudget(const Allowance& allowance) {
  budget_ = Budget(allowance);
  recharge();
}

void Runtime::recharge() {
  charge_ = fuel_ = timerDue_ ? 0 : timer_ > 0 ? std::min(timer_, fuelPerCharge) : fuelPerCharge;
}

void Runtime::refuel() {
  constexpr std::uint32_t mostChargesAhead = 16'384;
  const std::int64_t spent = charge_ - fuel_;
  if (timer_ > 0) {
    timer_ = std::max<std::int64_t>(0, timer_ - spent);
    timerDue_ = timer_ == 0;
  }
  recharge();
  budget_.spend(spent);
  if (timerDue_ && isTimerOutside()) throw TimerExpired{};
  if (runningAhead && ++chargesSinceProgress_ > mostChargesAhead) throw RanAheadTooFar{};
  if (budget_.stepsSpent() > deadline) throw RanAheadTooFar{};
}

std::int64_t Runtime::setTimer(std::int64_t steps) {
  const std::int64_t spent = charge_ - fuel_;
  const std::int64_t left = timer_ > 0 || timerDue_ ? std::max<std::int64_t>(1, timer_ - spent) : 0;
  timer_ = steps;
  timerDue_ = false;
  timerNesting_ = nesting;
  recharge();
  budget_.spend(spent);
  return left;
}

Value Runtime::constantObject(Type type, Values fields) {
  std::vector<Value> words = {Object::headerOf(type, fields.size())};
  words.insert(words.end(), fields.begin(), fields.end());
  keepForGood(words.size() * sizeof(Value));
  return Value::tagged(constants_.copy(words).data(), Value::ObjectTag);
}

Value Runtime::constantPair(Value car, Value cdr) {
  keepForGood(2 * sizeof(Value));
  return Value::tagged(constants_.make(std::array{car, cdr}), Value::GroundPairTag);
}

Value Runtime::constantAtom(Value atom) {
  if (!atom.isObject() || !heap.contains(atom)) return atom;
  Object& original = atom.asObject();
  if (atom.is(Type::Ratio))
    return constantObject(Type::Ratio,
                          std::array{constantAtom(original[0]), constantAtom(original[1])});
  keepForGood(original.words() * sizeof(Value));
  return Value::tagged(constants_.copy(Values(atom.address(), original.words())).data(),
                       Value::ObjectTag);
}

void Runtime::write(std::string_view text) {
  if (runningAhead) throw RanAheadTooFar{};
  heap.pin();
  spend(static_cast<std::int64_t>(text.size()));
  if (!captures.empty()) {
    requirePrintable(captures.back().append(text).size());
  } else if (output) {
    output(text);
  }
}

meaning::CodeAnalysis& Runtime::codeAnalysis() {
  if (!codeAnalysis_) codeAnalysis_ = std::make_shared<meaning::CodeAnalysis>(program);
  return *codeAnalysis_;
}

void Runtime::requireStack() const {
  // Well under 64 MB, the deepest stack from which AddressSanitizer lets an exception be thrown.
  // A macro's evaluator is also called from shallower frames than the one that made it.
  if (stackPosition() + limits::stackBytes / 8 > stackBase_) return;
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
    return {.outcome = Outcome::Budget, .detail = exhausted.what(), .limit = exhausted.cause()};
  } catch (const std::bad_alloc&) {
    return {Outcome::Budget, "the system has no more memory to give"};
  }
}

}  // namespace relata::scheme
