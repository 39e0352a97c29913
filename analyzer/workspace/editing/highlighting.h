#pragma once

#include <optional>
#include <vector>

#include "workspace/documents/snapshot.h"
#include "workspace/navigation/names.h"

namespace relata::workspace {

struct Highlight {
  /// On one line.
  Span span;
  /// Nothing for a quoted symbol.
  std::optional<NameKind> kind = {};
  bool isDefinition = false;
  bool isBuiltin = false;
};

/// The names and quoted symbols that touch `range`, in order and never overlapping. Unbound names
/// are left out, and plain Scheme has none.
std::vector<Highlight> highlightsIn(const Snapshot& snapshot, const Span& range);

}  // namespace relata::workspace
