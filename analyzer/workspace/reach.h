#pragma once

#include <optional>
#include <vector>

#include "workspace/regions.h"

namespace relata::workspace {

/// The forms that an edit has to do with, by region of the later version.
struct Reach {
  /// Those that changed, and those that mention their names, directly or through others.
  std::vector<bool> affected;
  /// Those, and all that it takes to understand them.
  std::vector<bool> needed;
};

/// Nothing when the edit touches a form whose reach is unknown.
std::optional<Reach> reachOfEdit(const Regions& before, const Regions& after, SharedEnds shared);

}  // namespace relata::workspace
