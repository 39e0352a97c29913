#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string_view>

#include "solver/runtime/value.h"

namespace relata::solver {

/// The commonest arithmetic in a `project`, which compiled goals do without calling its primitive.
enum class FixnumOperation : std::uint8_t { None, Add, Subtract, Equal, Less, Greater, Absolute };

inline FixnumOperation fixnumOperationOf(std::string_view primitive, std::size_t arguments) {
  constexpr std::string_view binary[] = {"+", "-", "=", "<", ">"};
  if (arguments == 1 && primitive == "abs") return FixnumOperation::Absolute;
  const auto* found = std::ranges::find(binary, primitive);
  if (arguments != 2 || found == std::end(binary)) return FixnumOperation::None;
  return static_cast<FixnumOperation>(1 + (found - std::begin(binary)));
}

/// Absent unless the arguments and the result are small. A lone argument is given twice.
inline Value applyToFixnums(FixnumOperation operation, Value first, Value last) {
  using enum FixnumOperation;
  if (!first.isFixnum() || !last.isFixnum()) return Value::absent();
  const std::int64_t a = first.asFixnum();
  const std::int64_t b = last.asFixnum();
  if (operation == Equal) return Value::boolean(a == b);
  if (operation == Less || operation == Greater)
    return Value::boolean(operation == Less ? a < b : a > b);
  const std::int64_t result = operation == Add        ? a + b
                              : operation == Subtract ? a - b
                                                      : std::max(a, -a);
  return Value::fitsFixnum(result) ? Value::fixnum(result) : Value::absent();
}

}  // namespace relata::solver
