#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <optional>
#include "base/budget.h"
#include "base/source.h"

namespace relata {

enum class Outcome : std::uint8_t { Finished, Limit, Diverges, Budget, Unsupported, Error };

constexpr std::string_view nameOf(Outcome outcome) {
  constexpr std::string_view names[] = {"finished", "limit",       "diverges",
                                        "budget",   "unsupported", "error"};
  return names[static_cast<std::size_t>(outcome)];
}

/// How an evaluation ended.
struct Ending {
  Outcome outcome = Outcome::Finished;
  /// One sentence of plain text: the cause when not complete, else empty or a remark.
  std::string detail = {};
  /// The code that `detail` is about, if any.
  Span span = {};
  /// Which limit was reached, if it is one of the allowance's.
  std::optional<BudgetExhausted::Cause> limit = {};

  bool complete() const { return outcome == Outcome::Finished || outcome == Outcome::Limit; }
};

}  // namespace relata
