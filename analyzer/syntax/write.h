#pragma once

#include <string>
#include <string_view>

#include "syntax/datum.h"

namespace relata {

/// `datum` on one line, as text that reads back as the same data. `(quote x)` is written `'x`.
std::string writeDatum(const Datum& datum);

/// Each gives text that reads back as the same atom, in Chez Scheme and in Racket.
std::string writeSymbol(std::string_view name);
std::string writeString(std::string_view contents);
std::string writeCharacter(char32_t codePoint);

}  // namespace relata
