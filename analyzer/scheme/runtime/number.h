#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "scheme/runtime/runtime.h"

/// Scheme's real numbers: integers of any size up to `limits::numberBits`, ratios and doubles.
/// Every argument is a number already; a result has the smallest representation that holds it.
namespace relata::scheme {

enum class Arithmetic : std::uint8_t { Add, Subtract, Multiply, Divide };
enum class IntegerOperation : std::uint8_t { Quotient, Remainder, Modulo, Gcd, And, Or, Xor };
enum class Rounding : std::uint8_t { Floor, Ceiling, Nearest, Truncate };

Value makeInteger(Runtime& runtime, std::int64_t n);
Value makeFlonum(Heap& heap, double x);
double toDouble(Value number);
Value toExact(Runtime& runtime, Value number);
/// True of `2.0` too.
bool isInteger(Value value);

Value calculate(Runtime& runtime, Arithmetic operation, Value a, Value b);
/// Both are integers.
Value calculate(Runtime& runtime, IntegerOperation operation, Value a, Value b);
std::partial_ordering compareNumbers(Value a, Value b);
Value rounded(Runtime& runtime, Rounding rounding, Value number);
Value power(Runtime& runtime, Value base, Value exponent);
/// Exact when the argument is an exact square.
Value squareRoot(Runtime& runtime, Value number);

/// Right also for exact numbers beyond the range of a double.
double naturalLogarithm(Value number);

/// Nothing when `spelling` is not a real number.
std::optional<Value> parseNumber(Runtime& runtime, std::string_view spelling, int radix = 10);
std::string numberText(Runtime& runtime, Value number, int radix = 10);

}  // namespace relata::scheme
