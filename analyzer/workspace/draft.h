#pragma once

#include <memory>
#include <vector>

#include "analysis/analysis.h"
#include "workspace/regions.h"
#include "workspace/settings.h"
#include "workspace/snapshot.h"

namespace relata::workspace {

/// A file's diagnostics in a form that can be carried over an edit, so that the next keystroke in a
/// long file costs only what it can reach. Reach is judged by names, which makes a carried draft
/// nearly always right but not certain: it is shown until the snapshot is ready, and no longer.
struct Draft {
  /// What the whole file decides, and a part of it must agree with.
  struct Traits {
    Dialect dialect = Dialect::Faster;
    Host host = Host::Chez;
    bool usesMiniKanren = false;
    bool isImplementation = false;
    bool hasUnknownNames = false;
    bool operator==(const Traits&) const = default;
  };

  Regions regions;
  Traits traits;
  std::vector<Diagnostic> diagnostics = {};
  /// The other files that those point into.
  std::vector<std::shared_ptr<const SourceFile>> otherFiles = {};
};

/// `before`, which may be null, only makes it faster.
std::shared_ptr<const Draft> draftOf(const Snapshot& snapshot, const Draft* before);

/// Checks the forms that the edit can reach, and keeps the diagnostics of the rest. Null when that
/// would not be quick, or not be safe. Nothing but this file may have changed since `before`.
std::shared_ptr<const Draft> redraft(const Draft& before,
                                     const std::shared_ptr<const SourceFile>& file,
                                     const FileSystem& files, Settings settings,
                                     analysis::Cache* analyses);

}  // namespace relata::workspace
