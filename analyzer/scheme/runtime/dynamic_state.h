#pragma once

#include <cstdint>

#include "scheme/runtime/runtime.h"

/// What belongs to the extent of a call, not to its scope. The state is one immutable vector, or
/// `#f` while every part is `()`, so a continuation or a call from C++ saves it in one word.
namespace relata::scheme {

/// The prelude knows these by their numbers.
enum class Dynamic : std::uint8_t {
  Handler = 0,     ///< the procedure that is given what is raised
  Winders = 1,     ///< (before . after) of each `dynamic-wind`, the innermost first
  Parameters = 2,  ///< (parameter . box) of each `parameterize`, the innermost first
  Output = 3,      ///< the string port that takes the place of the console
};
constexpr std::size_t dynamicPartCount = 4;

inline Value partOfState(Value state, Dynamic part) {
  return state.isTrue() ? state.asObject()[static_cast<std::size_t>(part)] : Value::nil();
}
inline Value dynamicValue(const Runtime& runtime, Dynamic part) {
  return partOfState(runtime.dynamicState.values[0], part);
}
void setDynamicValue(Runtime& runtime, Dynamic part, Value value);

/// Where the parameter's current value is.
Value& placeOfParameter(Runtime& runtime, Value parameter);

}  // namespace relata::scheme
