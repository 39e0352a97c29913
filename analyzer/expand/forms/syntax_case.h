#pragma once

#include "expand/forms/expander.h"

namespace relata::expand {

/// How the patterns and templates of `form` are read. Refuses it unless macros are run.
Macro patternSettingOf(Expander& expander, const Datum& form, Scope& scope);

/// A clause as `%syntax-case` takes it. `body` sees the variables of `pattern`, and gives a thunk
/// for the result or `#f` to pass on to the next clause.
const Datum* syntaxClause(Expander& expander, Builder& build, const Macro& setting,
                          const Datum& pattern, const Datum& body);

}  // namespace relata::expand
