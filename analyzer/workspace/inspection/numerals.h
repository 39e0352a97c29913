#pragma once

#include <cstdint>
#include <optional>

#include "syntax/datum.h"

namespace relata::workspace {

/// The number above zero that a term stands for: a list of bits, the lowest first, as `build-num`
/// makes, or a Peano numeral such as `(s (s z))` or `(s s . z)`.
std::optional<std::uint64_t> positiveNumeral(const Datum& term);

/// Whether a term is `()`, `z` or the like. That means zero only in the company of other numerals.
bool mayBeZeroNumeral(const Datum& term);

}  // namespace relata::workspace
