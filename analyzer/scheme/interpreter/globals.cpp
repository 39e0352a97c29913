#include "scheme/interpreter/globals.h"

#include <utility>

namespace relata::scheme {

void Globals::declare(std::uint32_t id) {
  if (id < values_.size()) return;
  values_.resize(id + 1, Value::absent());
  histories_.resize(id + 1);
}

std::optional<Value> Globals::relyOn(const core::Binding& binding) {
  // A name that is defined over and over must not have everything compiled over and over.
  constexpr std::uint8_t mostSurprises = 3;
  const Value value = (*this)[binding.id];
  if (binding.assigned || value == Value::absent() ||
      (value.isPointer() && heap_.contains(value)) ||
      histories_[binding.id].surprises == mostSurprises) {
    return std::nullopt;
  }
  histories_[binding.id].reliedOn = true;
  return value;
}

bool Globals::set(std::uint32_t id, Value value) {
  declare(id);
  values_[id] = value;
  History& history = histories_[id];
  if (!std::exchange(history.defined, true)) defined_.push_back(id);
  if (!history.reliedOn) return false;
  ++history.surprises;
  for (const std::uint32_t each : defined_) histories_[each].reliedOn = false;
  return true;
}

void Globals::traceRoots(Heap& heap) {
  for (const std::uint32_t id : defined_) heap.trace(values_[id]);
}

}  // namespace relata::scheme
