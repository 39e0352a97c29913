#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "scheme/runtime/runtime.h"

namespace relata::scheme {

enum class PrintStyle : std::uint8_t { Write, Display };

/// `value` as the program's own Scheme prints it. `Write` spells `(quote x)` out.
/// Throws `BudgetExhausted` past `limits::answerBytes`.
std::string print(Runtime& runtime, Value value, PrintStyle style = PrintStyle::Write);

/// A short phrase for a message, however large the value.
std::string describe(Runtime& runtime, Value value);

/// Fills in the `~a`, `~s` and `~%` of `pattern`, as `format` does.
std::string formatDirectives(Runtime& runtime, std::string_view pattern, Values arguments);

/// The refusal for text longer than `limits::answerBytes`.
void requirePrintable(std::size_t bytes);

}  // namespace relata::scheme
