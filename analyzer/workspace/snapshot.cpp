#include "workspace/snapshot.h"

#include <utility>

#include "rules/check.h"
#include "syntax/document.h"

namespace relata::workspace {

std::shared_ptr<const Snapshot> takeSnapshot(std::shared_ptr<const SourceFile> file,
                                             const FileSystem& files, const Settings& settings,
                                             const Reuse& reuse) {
  auto snapshot = std::make_shared<Snapshot>();
  snapshot->program =
      expandProgram(readDocument(std::move(file), reuse.previous), files, settings.expand);
  snapshot->analysis =
      analysis::analyze(snapshot->program, reuse.analyses, settings.expand.allowance);
  snapshot->diagnostics = rules::check(*snapshot->program, *snapshot->analysis, settings.check);
  return snapshot;
}

}  // namespace relata::workspace
