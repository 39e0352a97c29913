#include <algorithm>
#include <bit>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "base/text.h"
#include "scheme/runtime/number.h"

namespace relata::scheme {
namespace {

/// As many digits as always fit a fixnum in a radix up to 36.
constexpr std::size_t digitsPerChunk = 11;

Value radixPower(Runtime& runtime, int radix, std::int64_t exponent) {
  return power(runtime, Value::fixnum(radix), Value::fixnum(exponent));
}

/// Halves long text, so that the garbage stays in proportion to the number.
std::optional<Value> parseDigits(Runtime& runtime, std::string_view digits, int radix) {
  if (digits.size() <= digitsPerChunk) {
    std::uint64_t n = 0;
    const auto [end, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), n, radix);
    if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
    return Value::fixnum(static_cast<std::int64_t>(n));
  }
  const std::size_t half = digits.size() / 2;
  const auto high = parseDigits(runtime, digits.substr(0, digits.size() - half), radix);
  const auto low = parseDigits(runtime, digits.substr(digits.size() - half), radix);
  if (!high || !low) return std::nullopt;
  const Value scale = radixPower(runtime, radix, static_cast<std::int64_t>(half));
  return calculate(runtime, Arithmetic::Add, calculate(runtime, Arithmetic::Multiply, *high, scale),
                   *low);
}

std::optional<Value> parseDecimal(Runtime& runtime, std::string text, bool exact) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == 'd' || c == 'f'; }, 'e');
  if (text.empty() || text.front() == '-') return std::nullopt;
  if (text.find_first_not_of("0123456789.e+-") != std::string::npos) return std::nullopt;
  // The process never sets a locale, so the point is a point.
  char* end = nullptr;
  const double x = std::strtod(text.c_str(), &end);
  if (end != text.data() + text.size()) return std::nullopt;
  if (!exact) return makeFlonum(runtime.heap, x);
  const std::size_t mark = std::min(text.find('e'), text.size());
  constexpr std::int64_t farthest = 1'000'000'000;
  std::int64_t exponent = mark < text.size() ? std::strtoll(&text[mark + 1], nullptr, 10) : 0;
  exponent = std::clamp(exponent, -farthest, farthest);
  text.resize(mark);
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text.erase(point, 1);
    exponent -= static_cast<std::int64_t>(text.size() - point);
  }
  const auto digits = parseDigits(runtime, text, 10);
  if (!digits) return std::nullopt;
  return calculate(runtime, Arithmetic::Multiply, *digits, radixPower(runtime, 10, exponent));
}

std::optional<Value> parseUnsigned(Runtime& runtime, std::string_view text, int radix, bool exact) {
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const auto top = parseDigits(runtime, text.substr(0, slash), radix);
    const auto bottom = parseDigits(runtime, text.substr(slash + 1), radix);
    if (!top || !bottom || *bottom == Value::fixnum(0)) return std::nullopt;
    return calculate(runtime, Arithmetic::Divide, *top, *bottom);
  }
  if (const auto whole = parseDigits(runtime, text, radix)) return whole;
  return radix == 10 ? parseDecimal(runtime, std::string(text), exact) : std::nullopt;
}

/// The shortest digits that read back as `x`, laid out as the host does.
std::string flonumText(double x, Host host) {
  if (std::isnan(x)) return "+nan.0";
  if (std::isinf(x)) return x > 0 ? "+inf.0" : "-inf.0";
  char buffer[32];
  const char* end = std::to_chars(std::begin(buffer), std::end(buffer), std::abs(x),
                                  std::chars_format::scientific)
                        .ptr;
  const std::string scientific(static_cast<const char*>(buffer), end);
  const std::string mantissa = scientific.substr(0, scientific.find('e'));
  const int exponent = std::stoi(scientific.substr(mantissa.size() + 1));
  const std::string sign = std::signbit(x) ? "-" : "";
  if (host == Host::Chez && (exponent < -3 || exponent > 9)) {
    return format("{}{}e{}", sign, mantissa, exponent);
  }
  if (exponent < -6 || exponent > 20) return format("{}{}e{:+}", sign, mantissa, exponent);

  std::string digits = mantissa;
  std::erase(digits, '.');
  if (exponent < 0)
    return sign + "0." + std::string(static_cast<std::size_t>(-exponent - 1), '0') + digits;
  const std::size_t whole = static_cast<std::size_t>(exponent) + 1;
  digits.resize(std::max(digits.size(), whole + 1), '0');
  return sign + digits.insert(whole, ".");
}

/// The digits of a natural number, halving as `parseDigits` does.
std::string naturalText(Runtime& runtime, Value n, int radix) {
  if (n.isFixnum()) {
    char buffer[64];
    std::string digits(
        buffer, std::to_chars(std::begin(buffer), std::end(buffer), n.asFixnum(), radix).ptr);
    if (runtime.program.host == Host::Chez) {
      for (char& digit : digits) digit = static_cast<char>(std::toupper(digit));
    }
    return digits;
  }
  const double bits = 8.0 * static_cast<double>(n.asObject().length() - 2);
  const auto half = static_cast<std::size_t>(bits / std::log2(radix) / 2);
  const Value scale = radixPower(runtime, radix, static_cast<std::int64_t>(half));
  const std::string low =
      naturalText(runtime, calculate(runtime, IntegerOperation::Remainder, n, scale), radix);
  return naturalText(runtime, calculate(runtime, IntegerOperation::Quotient, n, scale), radix) +
         std::string(half - low.size(), '0') + low;
}

/// Only where the digits come to an end, and Chez Scheme would write no exponent.
std::string flonumTextInRadix(Runtime& runtime, double x, int radix) {
  const double size = std::abs(x);
  const bool isPlain = size == 0 || (size >= std::pow(radix, -3) && size < std::pow(radix, 10));
  if (!std::has_single_bit(static_cast<unsigned>(radix)) || !isPlain)
    raiseUnsupported(format("writing this inexact number in radix {}", radix));
  const auto digitsOf = [&](double whole) {
    return naturalText(runtime, Value::fixnum(static_cast<std::int64_t>(whole)), radix);
  };
  double whole = 0;
  double fraction = std::modf(size, &whole);
  std::string text = (std::signbit(x) ? "-" : "") + digitsOf(whole) + ".";
  do {
    fraction = std::modf(fraction * radix, &whole);
    text += digitsOf(whole);
  } while (fraction != 0);
  return text;
}

}  // namespace

std::optional<Value> parseNumber(Runtime& runtime, std::string_view spelling, int radix) {
  std::string lowered(spelling);
  for (char& c : lowered) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  std::string_view text = lowered;
  char exactness = 0;
  for (; text.size() > 2 && text.front() == '#'; text.remove_prefix(2)) {
    const std::size_t which = std::string_view("bodxei").find(text[1]);
    constexpr int radixes[] = {2, 8, 10, 16};
    if (which == std::string_view::npos) return std::nullopt;
    if (which < std::size(radixes)) {
      radix = radixes[which];
    } else {
      exactness = text[1];
    }
  }
  const bool negative = text.starts_with('-');
  const bool hasSign = negative || text.starts_with('+');
  if (hasSign) text.remove_prefix(1);
  std::optional<Value> number;
  if (hasSign && (text == "inf.0" || text == "nan.0")) {
    number = makeFlonum(runtime.heap, text == "inf.0" ? std::numeric_limits<double>::infinity()
                                                      : std::numeric_limits<double>::quiet_NaN());
  } else {
    number = parseUnsigned(runtime, text, radix, exactness == 'e');
  }
  if (!number) return std::nullopt;
  const Value magnitude = exactness == 'i' ? makeFlonum(runtime.heap, toDouble(*number)) : *number;
  return negative ? calculate(runtime, Arithmetic::Multiply, Value::fixnum(-1), magnitude)
                  : magnitude;
}

std::string numberText(Runtime& runtime, Value number, int radix) {
  if (number.is(Type::Flonum)) {
    const double x = toDouble(number);
    return radix == 10 || !std::isfinite(x) ? flonumText(x, runtime.program.host)
                                            : flonumTextInRadix(runtime, x, radix);
  }
  if (number.is(Type::Ratio)) {
    return numberText(runtime, number.asObject()[0], radix) + "/" +
           numberText(runtime, number.asObject()[1], radix);
  }
  if (std::is_gteq(compareNumbers(number, Value::fixnum(0))))
    return naturalText(runtime, number, radix);
  return "-" + naturalText(runtime,
                           calculate(runtime, Arithmetic::Subtract, Value::fixnum(0), number),
                           radix);
}

}  // namespace relata::scheme
