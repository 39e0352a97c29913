#pragma once

#include <algorithm>
#include <cstdint>

#include "scheme/runtime/value.h"

/// The common cases of primitives, which the inner loops handle themselves. Each gives false
/// when the primitive has to be called instead.
namespace relata::scheme::quick {

[[gnu::always_inline]] inline bool areFixnums(Value a, Value b) {
  return Value::fromBits(a.bits() | b.bits()).isFixnum();
}
/// Tagged words add, compare and overflow as their fixnums do.
[[gnu::always_inline]] inline std::int64_t wordOf(Value value) {
  return static_cast<std::int64_t>(value.bits());
}
[[gnu::always_inline]] inline bool give(Value& result, std::int64_t word) {
  result = Value::fromBits(static_cast<std::uint64_t>(word));
  return true;
}

/// Takes a `cdr` for each true step, and a `car` for each false one.
template <bool... Steps>
[[gnu::always_inline]] inline bool follow(Value value, Value& result) {
  const auto take = [&](bool isCdr) {
    if (!value.isPair()) return false;
    value = isCdr ? value.cdr() : value.car();
    return true;
  };
  return (take(Steps) && ...) && give(result, wordOf(value));
}

[[gnu::always_inline]] inline bool vectorLength(Value vector, Value& result) {
  return vector.is(Type::Vector) &&
         give(result, static_cast<std::int64_t>(vector.asObject().length()) * 8);
}

[[gnu::always_inline]] inline bool hasElement(Value vector, Value index) {
  return vector.is(Type::Vector) && index.isFixnum() &&
         index.bits() / 8 < vector.asObject().length();
}

[[gnu::always_inline]] inline bool vectorRef(Value vector, Value index, Value& result) {
  return hasElement(vector, index) && give(result, wordOf(vector.asObject()[index.bits() / 8]));
}

[[gnu::always_inline]] inline bool add(Value a, Value b, Value& result) {
  std::int64_t sum = 0;
  return areFixnums(a, b) && !__builtin_add_overflow(wordOf(a), wordOf(b), &sum) &&
         give(result, sum);
}

[[gnu::always_inline]] inline bool subtract(Value a, Value b, Value& result) {
  std::int64_t difference = 0;
  return areFixnums(a, b) && !__builtin_sub_overflow(wordOf(a), wordOf(b), &difference) &&
         give(result, difference);
}

[[gnu::always_inline]] inline bool absolute(Value a, Value& result) {
  std::int64_t negated = 0;
  return a.isFixnum() && !__builtin_sub_overflow(std::int64_t{0}, wordOf(a), &negated) &&
         give(result, std::max(wordOf(a), negated));
}

[[gnu::always_inline]] inline bool multiply(Value a, Value b, Value& result) {
  std::int64_t product = 0;
  return areFixnums(a, b) && !__builtin_mul_overflow(wordOf(a), b.asFixnum(), &product) &&
         give(result, product);
}

/// For these arguments all kinds of division agree.
[[gnu::always_inline]] inline bool dividesPlainly(Value a, Value b) {
  return areFixnums(a, b) && wordOf(a) >= 0 && wordOf(b) > 0;
}

[[gnu::always_inline]] inline bool quotient(Value a, Value b, Value& result) {
  return dividesPlainly(a, b) && give(result, wordOf(a) / wordOf(b) * 8);
}

[[gnu::always_inline]] inline bool remainder(Value a, Value b, Value& result) {
  return dividesPlainly(a, b) && give(result, wordOf(a) % wordOf(b));
}

[[gnu::always_inline]] inline bool bitAnd(Value a, Value b, Value& result) {
  return areFixnums(a, b) && give(result, wordOf(a) & wordOf(b));
}

[[gnu::always_inline]] inline bool bitOr(Value a, Value b, Value& result) {
  return areFixnums(a, b) && give(result, wordOf(a) | wordOf(b));
}

[[gnu::always_inline]] inline bool isShortShift(Value a, Value places) {
  return areFixnums(a, places) && places.bits() < Value::fixnum(60).bits();
}

[[gnu::always_inline]] inline bool shiftLeft(Value a, Value places, Value& result) {
  return isShortShift(a, places) &&
         multiply(a, Value::fixnum(std::int64_t{1} << places.asFixnum()), result);
}

[[gnu::always_inline]] inline bool shiftRight(Value a, Value places, Value& result) {
  return isShortShift(a, places) && give(result, (a.asFixnum() >> places.asFixnum()) * 8);
}

}  // namespace relata::scheme::quick
