#include "scheme/runtime/number.h"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <cstring>
#include <iterator>
#include <limits>
#include <numbers>

#include "base/limits.h"
#include "base/text.h"

namespace relata::scheme {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

/// An exact number, with a positive denominator.
struct Fraction {
  Integer numerator;
  Integer denominator = 1;
};

std::size_t bitsOf(const Integer& n) { return n == 0 ? 0 : msb(abs(n)) + 1; }

void requireBits(double bits) {
  if (bits <= static_cast<double>(limits::numberBits)) return;
  throw BudgetExhausted(
      BudgetExhausted::Cause::Memory,
      format("the limit of {} bits for a number was reached", limits::numberBits));
}

Integer integerOf(Value value) {
  if (value.isFixnum()) return value.asFixnum();
  const auto* bytes = reinterpret_cast<const unsigned char*>(value.asObject().bytes());
  Integer magnitude;
  import_bits(magnitude, bytes + 1, bytes + value.asObject().length(), 8, false);
  return bytes[0] != 0 ? Integer(-magnitude) : magnitude;
}

Value valueOf(Runtime& runtime, const Integer& n) {
  if (n >= -Value::maxFixnum - 1 && n <= Value::maxFixnum) {
    return Value::fixnum(n.convert_to<std::int64_t>());
  }
  const std::size_t bits = bitsOf(n);
  requireBits(static_cast<double>(bits));
  runtime.spend(static_cast<std::int64_t>(bits / 8));
  const Value big = runtime.heap.object(Type::Bignum, 1 + (bits + 7) / 8);
  auto* bytes = reinterpret_cast<unsigned char*>(big.asObject().bytes());
  bytes[0] = n < 0 ? 1 : 0;
  export_bits(n, bytes + 1, 8, false);
  return big;
}

/// Euclid's, paying for each division, since it can take long on the largest numbers.
Integer greatestDivisor(Runtime& runtime, Integer a, Integer b) {
  while (b != 0) {
    runtime.spend(1 + static_cast<std::int64_t>(a.backend().size()));
    a %= b;
    a.swap(b);
  }
  return abs(a);
}

Value valueOf(Runtime& runtime, const Integer& numerator, const Integer& denominator) {
  if (denominator == 0) raiseError("division by zero");
  if (denominator == 1) return valueOf(runtime, numerator);
  const Integer divisor = greatestDivisor(runtime, numerator, denominator) * denominator.sign();
  const Value parts[] = {valueOf(runtime, numerator / divisor),
                         valueOf(runtime, denominator / divisor)};
  return parts[1] == Value::fixnum(1) ? parts[0] : runtime.heap.object(Type::Ratio, parts);
}

Fraction fractionOf(Value number) {
  if (number.is(Type::Ratio)) {
    return {integerOf(number.asObject()[0]), integerOf(number.asObject()[1])};
  }
  if (!number.is(Type::Flonum)) return {integerOf(number)};
  if (!std::isfinite(toDouble(number))) raiseError("an infinity or a NaN has no exact value");
  constexpr int mantissaBits = 53;
  int exponent = 0;
  const double mantissa = std::frexp(toDouble(number), &exponent);
  const Integer digits = static_cast<std::int64_t>(std::ldexp(mantissa, mantissaBits));
  exponent -= mantissaBits;
  if (exponent >= 0) return {digits << exponent};
  return {digits, Integer(1) << -exponent};
}

double doubleOf(const Fraction& exact) {
  // Sixty-four bits of the quotient, the last of which says that more follow, round correctly.
  const int shift =
      63 + static_cast<int>(bitsOf(exact.denominator)) - static_cast<int>(bitsOf(exact.numerator));
  const Integer top = abs(exact.numerator) << std::max(shift, 0);
  const Integer bottom = exact.denominator << std::max(-shift, 0);
  const auto digits =
      Integer(top / bottom).convert_to<std::uint64_t>() | (top % bottom != 0 ? 1U : 0U);
  return exact.numerator.sign() * std::ldexp(static_cast<double>(digits), -shift);
}

Integer floorOf(const Integer& numerator, const Integer& denominator) {
  const Integer quotient = numerator / denominator;
  return quotient * denominator > numerator ? Integer(quotient - 1) : quotient;
}

bool anyInexact(Value a, Value b) { return a.is(Type::Flonum) || b.is(Type::Flonum); }

template <class Whole>
Whole applyInteger(IntegerOperation operation, const Whole& a, const Whole& b) {
  if (operation == IntegerOperation::And) return a & b;
  if (operation == IntegerOperation::Or) return a | b;
  if (operation == IntegerOperation::Xor) return a ^ b;
  if (b == 0) raiseError("division by zero");
  if (operation == IntegerOperation::Quotient) return a / b;
  Whole remainder = a % b;
  if (operation == IntegerOperation::Modulo && remainder != 0 && (remainder < 0) != (b < 0)) {
    remainder += b;
  }
  return remainder;
}

}  // namespace

Value makeInteger(Runtime& runtime, std::int64_t n) {
  return Value::fitsFixnum(n) ? Value::fixnum(n) : valueOf(runtime, Integer(n));
}

Value makeFlonum(Heap& heap, double x) {
  // `eqv?` compares bits, and all NaNs are one to it.
  if (std::isnan(x)) x = std::numeric_limits<double>::quiet_NaN();
  const Value flonum = heap.object(Type::Flonum, sizeof x);
  std::memcpy(flonum.asObject().bytes(), &x, sizeof x);
  return flonum;
}

double toDouble(Value number) {
  if (number.isFixnum()) return static_cast<double>(number.asFixnum());
  if (number.is(Type::Flonum)) return std::bit_cast<double>(number.asObject()[0]);
  return doubleOf(fractionOf(number));
}

Value toExact(Runtime& runtime, Value number) {
  if (!number.is(Type::Flonum)) return number;
  const Fraction exact = fractionOf(number);
  return valueOf(runtime, exact.numerator, exact.denominator);
}

bool isInteger(Value value) {
  if (!value.is(Type::Flonum)) return value.isFixnum() || value.is(Type::Bignum);
  return std::isfinite(toDouble(value)) && std::trunc(toDouble(value)) == toDouble(value);
}

Value calculate(Runtime& runtime, Arithmetic operation, Value a, Value b) {
  const Value zero = Value::fixnum(0);
  if (operation == Arithmetic::Multiply && (a == zero || b == zero)) return zero;
  const bool givesInfinity = a.is(Type::Flonum) && runtime.program.host == Host::Chez;
  if (operation == Arithmetic::Divide && b == zero && !givesInfinity)
    raiseError("division by zero");
  if (operation == Arithmetic::Divide && a == zero && runtime.program.host == Host::Racket)
    return zero;
  if (anyInexact(a, b)) {
    // An exact zero leaves the sign of the other's zero as it is.
    const double x = a == zero && operation != Arithmetic::Divide ? -0.0 : toDouble(a);
    const double y = toDouble(b);
    const double results[] = {x + y, x - y, x * y, x / y};
    return makeFlonum(runtime.heap, results[static_cast<std::size_t>(operation)]);
  }
  const auto [p, q] = fractionOf(a);
  const auto [r, s] = fractionOf(b);
  if (operation == Arithmetic::Multiply) return valueOf(runtime, p * r, q * s);
  if (operation == Arithmetic::Divide) return valueOf(runtime, p * s, q * r);
  return valueOf(runtime, operation == Arithmetic::Add ? p * s + r * q : p * s - r * q, q * s);
}

Value calculate(Runtime& runtime, IntegerOperation operation, Value a, Value b) {
  if (anyInexact(a, b)) {
    const Value exact = calculate(runtime, operation, toExact(runtime, a), toExact(runtime, b));
    return makeFlonum(runtime.heap, toDouble(exact));
  }
  if (operation == IntegerOperation::Gcd) {
    return valueOf(runtime, greatestDivisor(runtime, integerOf(a), integerOf(b)));
  }
  if (a.isFixnum() && b.isFixnum()) {
    return makeInteger(runtime, applyInteger(operation, a.asFixnum(), b.asFixnum()));
  }
  const Integer dividend = integerOf(a);
  runtime.spend(static_cast<std::int64_t>(bitsOf(dividend)));
  return valueOf(runtime, applyInteger(operation, dividend, integerOf(b)));
}

std::partial_ordering compareNumbers(Value a, Value b) {
  if (a.isFixnum() && b.isFixnum()) return a.asFixnum() <=> b.asFixnum();
  const auto unbounded = [](Value n) {
    return n.is(Type::Flonum) && !std::isfinite(toDouble(n)) ? toDouble(n) : 0.0;
  };
  if (unbounded(a) != 0 || unbounded(b) != 0) return unbounded(a) <=> unbounded(b);
  const auto [p, q] = fractionOf(a);
  const auto [r, s] = fractionOf(b);
  return Integer(p * s).compare(r * q) <=> 0;
}

Value rounded(Runtime& runtime, Rounding rounding, Value number) {
  if (number.is(Type::Flonum)) {
    const double x = toDouble(number);
    const double results[] = {std::floor(x), std::ceil(x), std::nearbyint(x), std::trunc(x)};
    return makeFlonum(runtime.heap, results[static_cast<std::size_t>(rounding)]);
  }
  if (!number.is(Type::Ratio)) return number;
  const auto [p, q] = fractionOf(number);
  const Integer below = floorOf(p, q);
  const Integer twiceExcess = 2 * (p - below * q);
  const bool nearerAbove = twiceExcess > q || (twiceExcess == q && below % 2 != 0);
  const bool goesUp[] = {false, true, nearerAbove, p < 0};
  return valueOf(runtime, goesUp[static_cast<std::size_t>(rounding)] ? Integer(below + 1) : below);
}

Value power(Runtime& runtime, Value base, Value exponent) {
  const bool isRacket = runtime.program.host == Host::Racket;
  const bool isFraction = exponent.is(Type::Ratio);
  if (exponent == Value::fixnum(0) || (isRacket && base == Value::fixnum(1)))
    return Value::fixnum(1);
  if (anyInexact(base, exponent) || isFraction) {
    if (base == Value::fixnum(0) && (isRacket || isFraction)) {
      if (toDouble(exponent) < 0) raiseError("division by zero");
      if (toDouble(exponent) > 0) return base;
    }
    const bool isHalf = isFraction && exponent.asObject()[0] == Value::fixnum(1) &&
                        exponent.asObject()[1] == Value::fixnum(2);
    if (isRacket && isHalf) return squareRoot(runtime, base);
    if (toDouble(base) < 0 && !isInteger(exponent)) raiseUnsupported("a complex number");
    return makeFlonum(runtime.heap, std::pow(toDouble(base), toDouble(exponent)));
  }
  const auto [p, q] = fractionOf(base);
  const Integer count = abs(integerOf(exponent));
  const std::size_t baseBits = std::max(bitsOf(p), bitsOf(q));
  if (baseBits > 1) requireBits(static_cast<double>(baseBits - 1) * std::abs(toDouble(exponent)));
  // For 0 and -1 only the parity of the count matters.
  const auto times = (baseBits > 1 ? count : Integer(2 - count % 2)).convert_to<unsigned>();
  if (toDouble(exponent) < 0) return valueOf(runtime, pow(q, times), pow(p, times));
  return valueOf(runtime, pow(p, times), pow(q, times));
}

Value squareRoot(Runtime& runtime, Value number) {
  if (std::is_lt(compareNumbers(number, Value::fixnum(0)))) raiseUnsupported("a complex number");
  if (!number.is(Type::Flonum)) {
    const auto rootOf = [&](const Integer& n) {
      Integer guess = Integer(1) << (bitsOf(n) + 1) / 2;
      while (guess * guess > n) {
        runtime.spend(static_cast<std::int64_t>(bitsOf(n)));
        guess = (guess + n / guess) / 2;
      }
      return guess;
    };
    const auto [p, q] = fractionOf(number);
    const Fraction root{rootOf(p), rootOf(q)};
    if (root.numerator * root.numerator == p && root.denominator * root.denominator == q) {
      return valueOf(runtime, root.numerator, root.denominator);
    }
    // The root may be within the range of a double when the number is not.
    constexpr unsigned extraBits = 64;
    if (!std::isnormal(toDouble(number)))
      return makeFlonum(runtime.heap, doubleOf({rootOf(p * q << 2 * extraBits), q << extraBits}));
  }
  return makeFlonum(runtime.heap, std::sqrt(toDouble(number)));
}

double naturalLogarithm(Value number) {
  const double x = toDouble(number);
  if (number.isFixnum() || number.is(Type::Flonum) || std::isnormal(x)) return std::log(x);
  const auto [p, q] = fractionOf(number);
  const int twos = static_cast<int>(bitsOf(p)) - static_cast<int>(bitsOf(q)) + 1;
  const Fraction scaled{p * (Integer(1) << std::max(-twos, 0)), q << std::max(twos, 0)};
  return std::log(doubleOf(scaled)) + twos * std::numbers::ln2;
}

}  // namespace relata::scheme
