#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "expand/core/program.h"
#include "workspace/documents/job.h"
#include "workspace/documents/workspace.h"

namespace relata::workspace {

/// One place where a name is written.
struct NameUse {
  /// Keeps `span` valid.
  std::shared_ptr<const Document> document;
  Span span;
  Occurrence::Role role = Occurrence::Role::Use;
};

/// Every place in the program's files that means the same as the name under the cursor, by path and
/// then by position. A variable and its `project`ed value count as one.
std::vector<NameUse> referencesInProgram(const Program& program, std::uint32_t offset);

/// The same over the whole workspace, when the name is a top-level one.
std::vector<NameUse> findReferences(const Workspace& workspace, const Program& program,
                                    std::uint32_t offset, const Job& job);

}  // namespace relata::workspace
