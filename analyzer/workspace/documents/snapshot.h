#pragma once

#include <memory>
#include <vector>

#include "analysis/analysis.h"
#include "base/diagnostic.h"
#include "base/file_system.h"
#include "expand/core/program.h"
#include "workspace/documents/settings.h"

namespace relata::workspace {

/// One version of one file, read, expanded, analysed and diagnosed. The command line and the
/// editor both work from it. Immutable, and safe to share between threads.
struct Snapshot {
  std::shared_ptr<const Program> program;
  std::shared_ptr<const analysis::Analysis> analysis;
  /// The file's own, in order. Their spans live as long as `program`.
  std::vector<Diagnostic> diagnostics;

  const Document& document() const { return *program->entry; }
  const SourceFile& file() const { return *program->entry->file; }
};

/// Throws `BudgetExhausted` only when `settings.expand.allowance` is cancelled.
std::shared_ptr<const Snapshot> takeSnapshot(std::shared_ptr<const SourceFile> file,
                                             const FileSystem& files, const Settings& settings);

/// The same for a file that has been read. `analyses`, which may be null, only makes it faster.
std::shared_ptr<const Snapshot> takeSnapshot(std::shared_ptr<const Document> document,
                                             const FileSystem& files, const Settings& settings,
                                             analysis::Cache* analyses);

}  // namespace relata::workspace
