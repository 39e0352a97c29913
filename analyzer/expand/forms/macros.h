#pragma once

#include "expand/forms/expander.h"

namespace relata::expand {

/// What the name means after `definition`, which is a `define-syntax` form of any kind.
/// A test harness means a test, and a familiar procedural macro its built-in namesake.
Meaning& macroDefinedBy(Expander& expander, const Datum& definition, const Datum& name,
                        Scope& scope);

/// Records the user's global names in the templates that no use has expanded, so that renaming one
/// reaches them too.
void noteUnusedTemplates(Expander& expander);

}  // namespace relata::expand
