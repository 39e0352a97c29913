#pragma once

#include <cstdint>
#include <stop_token>
#include <vector>

#include "base/diagnostic.h"
#include "workspace/documents/revision.h"

namespace relata::workspace {

struct Action {
  enum class Kind : std::uint8_t { QuickFix, Rewrite, Extract, FixAll };
  Kind kind = Kind::QuickFix;
  Fix fix;
  /// What a quick fix mends; one of the snapshot's.
  const Diagnostic* diagnostic = nullptr;
  /// It is a diagnostic's first fix, and a safe one.
  bool preferred = false;
};

/// What can be done of one kind at a cursor or to a selection. `FixAll` is at most one action, for
/// the whole file: what `relata check --fix` would do.
std::vector<Action> actionsAt(const Revision& revision, const Span& range, Action::Kind kind,
                              const std::stop_token& cancellation);

}  // namespace relata::workspace
