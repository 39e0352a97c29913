#include "scheme/runtime/dynamic_state.h"

#include <array>

namespace relata::scheme {

void setDynamicValue(Runtime& runtime, Dynamic part, Value value) {
  std::array<Value, dynamicPartCount> parts{};
  for (std::size_t at = 0; at < parts.size(); ++at)
    parts[at] = dynamicValue(runtime, static_cast<Dynamic>(at));
  parts[static_cast<std::size_t>(part)] = value;
  runtime.dynamicState.values[0] = runtime.heap.object(Type::Vector, parts);
}

Value& placeOfParameter(Runtime& runtime, Value parameter) {
  for (Value rest = dynamicValue(runtime, Dynamic::Parameters); rest.isPair(); rest = rest.cdr()) {
    runtime.spend();
    if (rest.car().car() == parameter) return rest.car().cdr().asObject()[0];
  }
  return parameter.asObject()[0];
}

}  // namespace relata::scheme
