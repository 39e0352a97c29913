#pragma once

#include "evaluate/evaluate.h"

namespace relata::evaluate {

/// The submodule whose forms a run through the whole program leaves out, as `racket` and
/// `raco test` do. A file that has its tests in `main`, and no `test`, is tested by running it.
Submodule submoduleLeftOut(const Program& program, Selection::Kind asked);

/// The same for one query or test of `program`, which needs the submodule that it stands in.
Submodule submoduleLeftOut(const Program& program, Selection::Kind asked, const core::Expr& target);

/// The code that runs the tests of the suite that `form` makes or defines; null for any other form.
const core::Expr* suiteBodyOf(const core::Expr& form);

}  // namespace relata::evaluate
