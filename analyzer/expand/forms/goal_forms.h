#pragma once

#include "expand/forms/expander.h"

namespace relata::expand {

/// The body of a `defrel`, as the dialect suspends it.
core::Expr* makeRelationBody(Expander& expander, const Datum& form, core::Exprs goals);

/// The parameters in the `(name parameter ...)` of a `defrel` or `defmatche`.
const Datum& relationFormals(Expander& expander, const Datum& form);

}  // namespace relata::expand
