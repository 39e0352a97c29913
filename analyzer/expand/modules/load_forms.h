#pragma once

#include "expand/modules/loader.h"

namespace relata::expand {

/// `(time (load path))` and `(for-each load '(path ...))` as plain loads; null for any other form.
const Datum* unconditionalLoadsOf(Expander& expander, const Datum& form, Scope& scope);

/// What `form`, a `declaration`, stands for inside another form. Throws `Refusal`.
const Datum& nestedDeclaration(Loader& loader, const Form& declaration, const Datum& form);

}  // namespace relata::expand
