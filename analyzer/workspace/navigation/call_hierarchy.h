#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "workspace/documents/job.h"
#include "workspace/documents/workspace.h"
#include "workspace/navigation/outline.h"

namespace relata::workspace {

/// A definition, or a top-level form that makes calls.
struct Callable {
  /// Keeps the spans valid.
  std::shared_ptr<const Document> document;
  OutlineItem item;
};

struct Calls {
  Callable other;
  /// The called name, at each call; always in the caller's file.
  std::vector<Span> sites = {};
};

/// The user's relation or procedure that the name under the cursor stands for.
std::optional<Callable> callableAt(const Program& program, std::uint32_t offset);

/// Both take the start of a `Callable`'s name in the program's entry file.
std::vector<Calls> incomingCalls(const Workspace& workspace, const Program& program,
                                 std::uint32_t offset, const Job& job);
std::vector<Calls> outgoingCalls(const Program& program, std::uint32_t offset);

}  // namespace relata::workspace
