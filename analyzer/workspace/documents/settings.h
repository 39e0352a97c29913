#pragma once

#include "expand/core/program.h"
#include "rules/check.h"

namespace relata::workspace {

/// All that a project or a command line can say about how its files are read and checked.
struct Settings {
  ExpandOptions expand = {};
  rules::CheckOptions check = {};
};

}  // namespace relata::workspace
