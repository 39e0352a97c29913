#include "workspace/documents/snapshot.h"

#include <utility>

#include "rules/check.h"
#include "syntax/document.h"

namespace relata::workspace {

std::shared_ptr<const Snapshot> takeSnapshot(std::shared_ptr<const SourceFile> file,
                                             const FileSystem& files, const Settings& settings) {
  return takeSnapshot(readDocument(std::move(file)), files, settings, nullptr);
}

std::shared_ptr<const Snapshot> takeSnapshot(std::shared_ptr<const Document> document,
                                             const FileSystem& files, const Settings& settings,
                                             analysis::Cache* analyses) {
  auto snapshot = std::make_shared<Snapshot>();
  snapshot->program = expandProgram(std::move(document), files, settings.expand);
  snapshot->analysis = analysis::analyze(snapshot->program, analyses, settings.expand.allowance);
  snapshot->diagnostics = rules::check(*snapshot->program, *snapshot->analysis, settings.check);
  return snapshot;
}

}  // namespace relata::workspace
