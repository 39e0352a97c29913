#pragma once

#include <cstdint>
#include <optional>

#include "evaluate/evaluate.h"
#include "workspace/documents/workspace.h"
#include "workspace/inspection/rich_text.h"

namespace relata::workspace {

struct Hover {
  /// The word that it is about.
  Span span;
  RichText text;
};

/// Describes the name or tag under the cursor, and evaluates the query when that is `run` or
/// `run*`. Each evaluation gets `options.allowance`. Throws `BudgetExhausted` when that is
/// cancelled.
std::optional<Hover> hoverAt(const Workspace& workspace, const Revision& revision,
                             std::uint32_t offset, const evaluate::Options& options);

}  // namespace relata::workspace
