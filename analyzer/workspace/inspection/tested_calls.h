#pragma once

#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "workspace/documents/workspace.h"

namespace relata::workspace {

/// Queries of the user's own that call a relation, rewritten to give the arguments of that call.
struct TestedCalls {
  /// The file that holds them, in whose scope they are to be evaluated.
  std::shared_ptr<const SourceFile> file;
  /// Each is a goal that binds `%` to the list of the arguments. Those of tests come first.
  std::vector<std::string> goals;
};

/// A few short ones from the program's entry; or failing that, for a relation of the user's, from
/// another file of the workspace.
TestedCalls testedCallsOf(const Workspace& workspace, const Program& program,
                          const core::Binding& relation, const std::stop_token& cancellation);

}  // namespace relata::workspace
