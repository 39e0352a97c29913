#pragma once

#include <compare>

#include "scheme/runtime/runtime.h"

namespace relata::solver {

using namespace scheme;

/// The order in which an answer lists its constraints: numbers, strings, symbols, `#f`, `#t`, `()`
/// and pairs, each kind by its natural order. Characters come last.
std::partial_ordering compareTerms(Runtime& runtime, Value a, Value b);

}  // namespace relata::solver
