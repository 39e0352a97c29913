#pragma once

#include <string>
#include <vector>

#include "analysis/reports/reports.h"
#include "evaluate/evaluate.h"
#include "workspace/documents/workspace.h"

namespace relata::workspace {

/// A few calls of the top-level relation that `name` stands for, such as
/// `(appendo '(a) '(b) '(a b))`, from the user's own tests and queries if those give any. They hold
/// no variable, so they can be pasted wherever a goal can stand, and each was seen to succeed.
std::vector<std::string> sampleCalls(const Workspace& workspace, const Revision& revision,
                                     const Occurrence& name, const analysis::RelationRef& target,
                                     evaluate::Options options);

}  // namespace relata::workspace
