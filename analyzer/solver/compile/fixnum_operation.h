#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string_view>

#include "scheme/runtime/quick_cases.h"

namespace relata::solver {

using namespace scheme;

/// The commonest arithmetic in a `project`, which compiled goals do without calling its primitive.
enum class FixnumOperation : std::uint8_t { None, Add, Subtract, Equal, Less, Greater, Absolute };

inline FixnumOperation fixnumOperationOf(std::string_view primitive, std::size_t arguments) {
  constexpr std::string_view binary[] = {"+", "-", "=", "<", ">"};
  if (arguments == 1 && primitive == "abs") return FixnumOperation::Absolute;
  const auto* found = std::ranges::find(binary, primitive);
  if (arguments != 2 || found == std::end(binary)) return FixnumOperation::None;
  return static_cast<FixnumOperation>(1 + (found - std::begin(binary)));
}

/// False unless the arguments and the result are small. A lone argument is given twice.
[[gnu::always_inline]] inline bool applyToFixnums(FixnumOperation operation, Value first,
                                                  Value last, Value& result) {
  using enum FixnumOperation;
  if (operation == Add) return quick::add(first, last, result);
  if (operation == Subtract) return quick::subtract(first, last, result);
  if (operation == Absolute) return quick::absolute(first, result);
  if (!quick::areFixnums(first, last)) return false;
  const std::int64_t a = quick::wordOf(first);
  const std::int64_t b = quick::wordOf(last);
  result = Value::boolean(operation == Equal ? a == b : operation == Less ? a < b : a > b);
  return true;
}

}  // namespace relata::solver
