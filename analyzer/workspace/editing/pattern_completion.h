#pragma once

#include <string>
#include <vector>

#include "workspace/documents/snapshot.h"
#include "workspace/editing/cursor.h"

namespace relata::workspace {

/// An alternative of the type that belongs at the cursor.
struct PatternCompletion {
  /// The tag or the symbol, by which it is found.
  std::string name;
  /// Such as `(closure ,x ,body ,env)`.
  std::string pattern;
  /// Such as `(closure ,symbol ,expr ,env) : value`.
  std::string detail;
  /// What replaces the typed word, in pieces. Every second piece is a field, for the user to fill.
  std::vector<std::string> pieces;
};

/// For a cursor in a term. `typed` is the snapshot of the cursor's program.
std::vector<PatternCompletion> patternsAt(const Cursor& cursor, const Snapshot& typed);

}  // namespace relata::workspace
