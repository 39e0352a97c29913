#pragma once

#include <memory>
#include <vector>

#include "analysis/analysis.h"
#include "base/diagnostic.h"
#include "base/file_system.h"
#include "expand/program.h"
#include "workspace/settings.h"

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

/// What earlier versions of the file left behind. It only makes the work faster.
struct Reuse {
  const Document* previous = nullptr;
  analysis::Cache* analyses = nullptr;
};

/// Throws `BudgetExhausted` only when `settings.expand.allowance` is cancelled.
std::shared_ptr<const Snapshot> takeSnapshot(std::shared_ptr<const SourceFile> file,
                                             const FileSystem& files, const Settings& settings,
                                             const Reuse& reuse = {});

}  // namespace relata::workspace
