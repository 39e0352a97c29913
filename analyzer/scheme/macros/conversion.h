#pragma once

#include "base/arena.h"
#include "scheme/runtime/runtime.h"

/// Values to and from the data of expand/core/evaluation.h. Neither way collects garbage.
namespace relata::scheme {

/// Unsupported for what cannot be written in a program, such as a procedure.
const Datum& datumOfValue(Runtime& runtime, Value value, Arena& arena);

Value valueOfDatum(Runtime& runtime, const Datum& datum);

}  // namespace relata::scheme
