#pragma once

#include <vector>

#include "analysis/reports/reports.h"
#include "analysis/state.h"

namespace relata::analysis {

/// One mode of a relation, and what holds in it.
struct Direction {
  Mode in = 0;
  /// Includes `in`.
  Mode out = 0;
  bool declared = false;
  Termination termination = Termination::Unknown;
  bool endsWhenReordered = false;
};

/// The modes worth showing, as `RelationReport::modes` describes them; there is at least one.
/// The caller holds the lock of `analysis.onDemand`, here and below.
std::vector<Direction> directionsOf(const Analysis& analysis, RelationId id);

/// Parameters that must be ground for every `project` to find its values, none of them spare.
Mode requiredOf(const Analysis& analysis, RelationId id);

}  // namespace relata::analysis
