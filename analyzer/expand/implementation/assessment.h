#pragma once

#include <vector>

#include "expand/scopes/scope.h"

namespace relata::expand {

/// A top-level definition or expression, as it was written.
struct ScannedForm {
  const Datum* form = nullptr;
  /// Absent for an expression. A form that defines several names is scanned once for each.
  Symbol name = {};
  const Scope* scope = nullptr;
  /// It stands in a file of the implementation that the solver replaces.
  bool isImplementation = false;
  /// It stands in the file that loads the entry, or in another that this one loads.
  bool isContext = false;
};

/// Describes the project's own miniKanren. `scanned` are all the forms of `program`, in order, and
/// the program is expanded.
OwnImplementation assessImplementation(const Program& program,
                                       const std::vector<ScannedForm>& scanned);

}  // namespace relata::expand
