#pragma once

#include "expand/forms/expander.h"

/// Recognises the user's own test harness by what it does: it compares two of its arguments and
/// reports on them, runs one in an engine, or only says that it passes over one.
namespace relata::expand {

/// Makes each rule of `macro` that is such a harness expand to the built-in test.
void recogniseHarness(Expander& expander, const Datum& name, Macro& macro);

/// The built-in test that `call` amounts to, if `definition` is of such a procedure; else null.
const Datum* testByProcedure(Expander& expander, const Pending& definition, const Datum& call);

}  // namespace relata::expand
