#pragma once

#include "expand/forms/expander.h"

namespace relata::expand {

/// A procedure of `formals` without its body, which is to be expanded in `scope`, a new one.
core::Lambda* openLambda(Expander& expander, const Datum& formals, const Datum& owner,
                         Scope& scope);

}  // namespace relata::expand
