#pragma once

#include "solver/logic/store.h"

namespace relata::solver {

/// The answer for `term` in the store's current branch, as the program's dialect gives it: unbound
/// variables become `_.0`, `_.1` and so on, and the constraints on them follow, sorted, without
/// those that others imply. The store is left as it was.
Value reify(Runtime& runtime, Store& store, Value term);

}  // namespace relata::solver
