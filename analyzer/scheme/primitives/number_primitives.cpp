#include <cmath>

#include "scheme/primitives/primitives.h"
#include "scheme/runtime/number.h"

namespace relata::scheme {
namespace {

constexpr Value exactZero = Value::fixnum(0);
constexpr Value exactOne = Value::fixnum(1);

Value integerAt(const Invocation& call, std::size_t at) {
  return call.expect(isInteger(call[at]), call[at], "an integer");
}

bool isExactInteger(Value value) { return value.isFixnum() || value.is(Type::Bignum); }

Value exactIntegerAt(const Invocation& call, std::size_t at) {
  return call.expect(isExactInteger(call[at]), call[at], "an exact integer");
}

/// An argument of `gcd` or `lcm`.
Value factorAt(const Invocation& call, std::size_t at) {
  if (call.runtime.program.host == Host::Racket && call[at].isNumber() && !isInteger(call[at]))
    raiseUnsupported("`gcd` or `lcm` of a fraction");
  return integerAt(call, at);
}

int radixAt(const Invocation& call, std::size_t at) {
  if (call.size() <= at) return 10;
  call.expect(call.index(at, 37) >= 2, call[at], "a radix");
  return static_cast<int>(call[at].asFixnum());
}

template <Arithmetic Operation>
Value combine(Runtime& runtime, Value a, Value b) {
  if (Operation != Arithmetic::Divide && a.isFixnum() && b.isFixnum()) {
    // Tagged words overflow exactly when the result is no fixnum.
    const auto x = static_cast<std::int64_t>(a.bits());
    const auto y = static_cast<std::int64_t>(b.bits());
    std::int64_t result = 0;
    const bool overflows = Operation == Arithmetic::Add ? __builtin_add_overflow(x, y, &result)
                           : Operation == Arithmetic::Subtract
                               ? __builtin_sub_overflow(x, y, &result)
                               : __builtin_mul_overflow(x, b.asFixnum(), &result);
    if (!overflows) return Value::fromBits(static_cast<std::uint64_t>(result));
  }
  return calculate(runtime, Operation, a, b);
}

Value negated(Runtime& runtime, Value number) {
  return combine<Arithmetic::Multiply>(runtime, Value::fixnum(-1), number);
}

Value magnitudeOf(Runtime& runtime, Value number) {
  if (number.is(Type::Flonum)) return makeFlonum(runtime.heap, std::abs(toDouble(number)));
  const bool negative =
      number.isFixnum() ? number.asFixnum() < 0 : std::is_lt(compareNumbers(number, exactZero));
  return negative ? negated(runtime, number) : number;
}

template <Arithmetic Operation>
Value foldArithmetic(const Invocation& call) {
  if (call.size() == 0) return Operation == Arithmetic::Add ? exactZero : exactOne;
  Value result = call.number(0);
  if (call.size() == 1 && Operation == Arithmetic::Subtract) return negated(call.runtime, result);
  if (call.size() == 1 && Operation == Arithmetic::Divide) {
    return combine<Operation>(call.runtime, exactOne, result);
  }
  for (std::size_t at = 1; at < call.size(); ++at) {
    result = combine<Operation>(call.runtime, result, call.number(at));
  }
  // Chez Scheme combines the constants of a sum or a product first, from the right.
  const bool isRegrouped = (Operation == Arithmetic::Add || Operation == Arithmetic::Multiply) &&
                           call.size() > 2 && call.runtime.program.host == Host::Chez;
  if (isRegrouped && result.is(Type::Flonum))
    call.runtime.doubt = "the order in which several inexact numbers are added or multiplied";
  return result;
}

template <IntegerOperation Operation>
Value foldIntegers(const Invocation& call) {
  Value result = Operation == IntegerOperation::And ? Value::fixnum(-1) : exactZero;
  for (std::size_t at = 0; at < call.size(); ++at) {
    result = calculate(
        call.runtime, Operation, result,
        Operation == IntegerOperation::Gcd ? factorAt(call, at) : exactIntegerAt(call, at));
  }
  return result;
}

template <IntegerOperation Operation>
Value divideIntegers(const Invocation& call) {
  const Value result = calculate(call.runtime, Operation, integerAt(call, 0), integerAt(call, 1));
  if (!result.is(Type::Flonum)) return result;
  if (Operation != IntegerOperation::Quotient) {
    const bool isUnit = call[1] == exactOne || call[1] == Value::fixnum(-1);
    return isUnit || call[0] == exactZero ? exactZero : result;
  }
  if (call[0] == exactZero && call.runtime.program.host == Host::Racket) return exactZero;
  return makeFlonum(call.heap(),
                    std::copysign(toDouble(result), toDouble(call[0]) * toDouble(call[1])));
}

Value leastMultiple(const Invocation& call) {
  Value result = exactOne;
  for (std::size_t at = 0; at < call.size(); ++at) {
    const Value next = factorAt(call, at);
    const Value shared = calculate(call.runtime, IntegerOperation::Gcd, result, next);
    const bool isZero = toDouble(shared) == 0;
    const bool isInexact = shared.is(Type::Flonum);
    result =
        isZero ? shared
               : combine<Arithmetic::Multiply>(
                     call.runtime, result, combine<Arithmetic::Divide>(call.runtime, next, shared));
    if (isInexact) result = makeFlonum(call.heap(), toDouble(result));
  }
  return magnitudeOf(call.runtime, result);
}

Value shifted(const Invocation& call, Value places) {
  const Value scale = power(call.runtime, Value::fixnum(2), places);
  return rounded(call.runtime, Rounding::Floor,
                 combine<Arithmetic::Multiply>(call.runtime, exactIntegerAt(call, 0), scale));
}

using OrderTest = bool (*)(std::partial_ordering);

template <OrderTest Holds>
Value compareChain(const Invocation& call) {
  if (call.size() == 2 && call[0].isFixnum() && call[1].isFixnum()) {
    return Value::boolean(Holds(call[0].asFixnum() <=> call[1].asFixnum()));
  }
  bool ordered = true;
  call.number(0);
  for (std::size_t at = 1; at < call.size(); ++at) {
    ordered = Holds(compareNumbers(call[at - 1], call.number(at))) && ordered;
  }
  return Value::boolean(ordered);
}

template <OrderTest Holds>
Value compareWithZero(const Invocation& call) {
  return Value::boolean(Holds(compareNumbers(call.number(0), exactZero)));
}

template <OrderTest Beats>
Value extreme(const Invocation& call) {
  if (call.size() == 2 && call[0].isFixnum() && call[1].isFixnum())
    return Beats(call[1].asFixnum() <=> call[0].asFixnum()) ? call[1] : call[0];
  Value best = call.number(0);
  bool inexact = false;
  for (std::size_t at = 0; at < call.size(); ++at) {
    const bool isNan = call[at].is(Type::Flonum) && std::isnan(toDouble(call[at]));
    if (isNan || Beats(compareNumbers(call.number(at), best))) best = call[at];
    inexact = inexact || call[at].is(Type::Flonum);
  }
  return inexact ? makeFlonum(call.heap(), toDouble(best)) : best;
}

template <bool Even>
Value hasParity(const Invocation& call) {
  if (call[0].isFixnum()) return Value::boolean((call[0].asFixnum() % 2 == 0) == Even);
  const Value rest =
      calculate(call.runtime, IntegerOperation::Remainder, integerAt(call, 0), Value::fixnum(2));
  return Value::boolean((toDouble(rest) == 0) == Even);
}

template <Rounding Direction>
Value roundNumber(const Invocation& call) {
  return rounded(call.runtime, Direction, call.number(0));
}

template <std::size_t Part>
Value partOfRatio(const Invocation& call) {
  const Value exact = toExact(call.runtime, call.number(0));
  const Value whole = Part == 0 ? exact : exactOne;
  const Value part = exact.is(Type::Ratio) ? exact.asObject()[Part] : whole;
  return call[0].is(Type::Flonum) ? makeFlonum(call.heap(), toDouble(part)) : part;
}

/// The result is exact only at `exactAt`, where the function is a whole number.
Value transcendental(const Invocation& call, double (*function)(double),
                     Value exactAt = exactZero) {
  const double x = toDouble(call.number(0));
  const double y = function(x);
  // One that has no real value at 2, as the inverse sine, has none at infinity either.
  if (std::isnan(y) && !std::isnan(x) && std::isnan(function(2)))
    raiseUnsupported("a complex number");
  return call[0] == exactAt ? Value::fixnum(std::lround(y)) : makeFlonum(call.heap(), y);
}

Value logarithmAt(const Invocation& call, std::size_t at) {
  if (std::is_lt(compareNumbers(call.number(at), exactZero))) raiseUnsupported("a complex number");
  call.expect(call[at] != exactZero, call[at], "a number other than an exact zero");
  return call[at] == exactOne ? exactZero : makeFlonum(call.heap(), naturalLogarithm(call[at]));
}

void addNumberPredicates(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("number? complex? real?", [](Call call) { return Value::boolean(call[0].isNumber()); });
  table.add("rational?", [](Call call) {
    return Value::boolean(call[0].is(Type::Flonum) ? std::isfinite(toDouble(call[0]))
                                                   : call[0].isNumber());
  });
  table.add("integer?", [](Call call) { return Value::boolean(isInteger(call[0])); });
  table.add("exact-integer?", [](Call call) { return Value::boolean(isExactInteger(call[0])); });
  table.add("exact-nonnegative-integer?", [](Call call) {
    return Value::boolean(isExactInteger(call[0]) && toDouble(call[0]) >= 0);
  });
  table.add("exact-positive-integer?", [](Call call) {
    return Value::boolean(isExactInteger(call[0]) && toDouble(call[0]) > 0);
  });
  table.add("fixnum?", [](Call call) { return Value::boolean(call[0].isFixnum()); });
  table.add("flonum?", [](Call call) { return Value::boolean(call[0].is(Type::Flonum)); });
  table.add("exact?", [](Call call) { return Value::boolean(!call.number(0).is(Type::Flonum)); });
  table.add("inexact?", [](Call call) { return Value::boolean(call.number(0).is(Type::Flonum)); });
  table.add("zero? fxzero?", compareWithZero<std::is_eq>);
  table.add("positive? fxpositive?", compareWithZero<std::is_gt>);
  table.add("negative? fxnegative?", compareWithZero<std::is_lt>);
  table.add("even? fxeven?", hasParity<true>);
  table.add("odd? fxodd?", hasParity<false>);
  table.add("= fx= fx=? fl= fl=?", compareChain<std::is_eq>);
  table.add("< fx< fx<? fl< fl<?", compareChain<std::is_lt>);
  table.add("> fx> fx>? fl> fl>?", compareChain<std::is_gt>);
  table.add("<= fx<= fx<=? fl<= fl<=?", compareChain<std::is_lteq>);
  table.add(">= fx>= fx>=? fl>= fl>=?", compareChain<std::is_gteq>);
}

void addTranscendentals(PrimitiveTable& table) {
  using Call = const Invocation&;
  table.add("exp", [](Call call) { return transcendental(call, std::exp); });
  table.add("sin", [](Call call) { return transcendental(call, std::sin); });
  table.add("cos", [](Call call) { return transcendental(call, std::cos); });
  table.add("tan", [](Call call) { return transcendental(call, std::tan); });
  table.add("asin", [](Call call) { return transcendental(call, std::asin); });
  table.add("acos", [](Call call) { return transcendental(call, std::acos, exactOne); });
  table.add("atan", [](Call call) {
    if (call.size() == 1) return transcendental(call, std::atan);
    call.expect(call[0] != exactZero || call[1] != exactZero, call[1],
                "a point other than the origin");
    if (call[0] == exactZero && std::is_gt(compareNumbers(call.number(1), exactZero)))
      return exactZero;
    return makeFlonum(call.heap(), std::atan2(toDouble(call.number(0)), toDouble(call.number(1))));
  });
  table.add("log", [](Call call) {
    const Value value = logarithmAt(call, 0);
    return call.size() == 1
               ? value
               : calculate(call.runtime, Arithmetic::Divide, value, logarithmAt(call, 1));
  });
}

}  // namespace

void addNumberPrimitives(PrimitiveTable& table) {
  using Call = const Invocation&;
  addNumberPredicates(table);
  addTranscendentals(table);
  table.add("+ fx+ fl+", foldArithmetic<Arithmetic::Add>);
  table.add("- fx- fl-", foldArithmetic<Arithmetic::Subtract>);
  table.add("* fx* fl*", foldArithmetic<Arithmetic::Multiply>);
  table.add("/ fl/", foldArithmetic<Arithmetic::Divide>);
  table.add("add1 1+ fx1+", [](Call call) {
    return combine<Arithmetic::Add>(call.runtime, call.number(0), exactOne);
  });
  table.add("sub1 1- -1+ fx1-", [](Call call) {
    return combine<Arithmetic::Subtract>(call.runtime, call.number(0), exactOne);
  });
  table.add("abs fxabs magnitude",
            [](Call call) { return magnitudeOf(call.runtime, call.number(0)); });
  table.add("min fxmin", extreme<std::is_lt>);
  table.add("max fxmax", extreme<std::is_gt>);
  table.add("quotient fxquotient", divideIntegers<IntegerOperation::Quotient>);
  table.add("remainder fxremainder", divideIntegers<IntegerOperation::Remainder>);
  table.add("modulo fxmodulo", divideIntegers<IntegerOperation::Modulo>);
  table.add("gcd", foldIntegers<IntegerOperation::Gcd>);
  table.add("lcm", leastMultiple);
  table.add("bitwise-and logand fxand fxlogand", foldIntegers<IntegerOperation::And>);
  table.add("bitwise-ior logor logior fxior fxlogor", foldIntegers<IntegerOperation::Or>);
  table.add("bitwise-xor logxor fxxor fxlogxor", foldIntegers<IntegerOperation::Xor>);
  table.add("bitwise-not lognot fxnot fxlognot", [](Call call) {
    return combine<Arithmetic::Subtract>(call.runtime, Value::fixnum(-1), exactIntegerAt(call, 0));
  });
  table.add("arithmetic-shift ash bitwise-arithmetic-shift fxsll fxlshift fxarithmetic-shift-left",
            [](Call call) { return shifted(call, exactIntegerAt(call, 1)); });
  table.add("fxsra fxrshift fxarithmetic-shift-right", [](Call call) {
    return shifted(call, negated(call.runtime, exactIntegerAt(call, 1)));
  });
  table.add("expt", [](Call call) { return power(call.runtime, call.number(0), call.number(1)); });
  table.add("sqrt", [](Call call) { return squareRoot(call.runtime, call.number(0)); });
  table.add("floor", roundNumber<Rounding::Floor>);
  table.add("ceiling", roundNumber<Rounding::Ceiling>);
  table.add("round", roundNumber<Rounding::Nearest>);
  table.add("truncate", roundNumber<Rounding::Truncate>);
  table.add("numerator", partOfRatio<0>);
  table.add("denominator", partOfRatio<1>);
  table.add("exact inexact->exact",
            [](Call call) { return toExact(call.runtime, call.number(0)); });
  table.add("inexact exact->inexact",
            [](Call call) { return makeFlonum(call.heap(), toDouble(call.number(0))); });
  table.add("number->string", [](Call call) {
    return makeString(call.heap(), numberText(call.runtime, call.number(0), radixAt(call, 1)));
  });
  table.add("string->number", [](Call call) {
    return parseNumber(call.runtime, call.string(0), radixAt(call, 1))
        .value_or(Value::boolean(false));
  });
}

}  // namespace relata::scheme
