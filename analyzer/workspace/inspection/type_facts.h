#pragma once

#include <string>
#include <vector>

#include "workspace/documents/snapshot.h"
#include "workspace/inspection/rich_text.h"
#include "workspace/navigation/tags.h"

/// Types as a hover shows them.
namespace relata::workspace {

/// Lines of code: `label : TYPE` or `label : (TYPE ...)`, and the definitions of the types in it.
/// Only `label` when nothing is known.
std::vector<std::string> variableWithType(const Snapshot& snapshot, const std::string& label,
                                          const core::Binding& variable);
std::vector<std::string> relationWithTypes(const Snapshot& snapshot, const std::string& label,
                                           relations::RelationId relation);

/// Its type, and where it is built and matched. Empty for a constant that stands only once.
RichText describeTag(const Snapshot& snapshot, const TagOccurrence& tag);

}  // namespace relata::workspace
