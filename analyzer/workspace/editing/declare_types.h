#pragma once

#include <vector>

#include "analysis/reports/reports.h"
#include "workspace/documents/snapshot.h"

namespace relata::workspace {

/// Fixes that write inferred signatures, with the types that they name and that are not yet
/// declared: one for `target`, and one for every relation in the file if that is more.
std::vector<Fix> declareInferredTypes(const Snapshot& snapshot,
                                      const analysis::RelationRef& target);

}  // namespace relata::workspace
