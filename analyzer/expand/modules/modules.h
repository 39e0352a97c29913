#pragma once

#include <vector>

#include "expand/modules/loader.h"

namespace relata::expand {

/// What a module provides, once its body has been scanned.
std::vector<Export> exportsOf(Expander& expander, const Module& module);

/// Scans the `module+` forms of a module whose body has been scanned.
void scanPostponed(Loader& loader, Module& module, const FormPosition& place);

}  // namespace relata::expand
