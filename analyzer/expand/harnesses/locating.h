#pragma once

#include <vector>

#include "expand/forms/expander.h"

namespace relata::expand {

/// Puts a `core::Test` around each use of the user's own test harness in `forms`, which have just
/// been expanded. The several forms of one use become one. No code is dropped or changed.
void locateTests(Expander& expander, std::vector<TopLevelForm>& forms);

}  // namespace relata::expand
