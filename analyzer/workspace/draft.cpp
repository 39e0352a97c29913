#include "workspace/draft.h"

#include <algorithm>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "workspace/reach.h"

namespace relata::workspace {
namespace {

Draft::Traits traitsOf(const Program& program) {
  return {program.dialect, program.host, program.usesMiniKanren, program.isImplementation,
          program.hasUnknownNames};
}

/// Calls `visit(Span&)` on every place that the diagnostic speaks of or would edit.
template <class Visit>
void forEachSpan(Diagnostic& diagnostic, Visit&& visit) {
  visit(diagnostic.span);
  for (Note& note : diagnostic.notes) visit(note.span);
  for (Fix& fix : diagnostic.fixes) {
    for (TextEdit& edit : fix.edits) visit(edit.span);
  }
}

/// Every region with such a fault is read anew.
bool isFromReader(const Diagnostic& diagnostic) { return diagnostic.rule == "syntax-error"; }

bool touchesAffected(Diagnostic& diagnostic, const Regions& regions, const Reach& reach) {
  bool touches = false;
  forEachSpan(diagnostic, [&](const Span& span) {
    touches |= span.file == regions.file.get() && reach.affected[regions.indexAt(span.begin)];
  });
  return touches;
}

/// Moves a diagnostic to the later text. False when it speaks of a region that changed.
bool carryOver(Diagnostic& diagnostic, const Regions& before, const Regions& after,
               SharedEnds shared) {
  const SourceFile* from = before.file.get();
  const SourceFile* to = after.file.get();
  bool survives = true;
  forEachSpan(diagnostic, [&](Span& span) {
    if (span.file != from) return;
    span.file = to;
    if (before.indexAt(span.end > span.begin ? span.end - 1 : span.end) < shared.front) return;
    survives &= before.indexAt(span.begin) + shared.back >= before.items.size();
    const auto growth = static_cast<std::uint32_t>(to->text().size() - from->text().size());
    span.begin += growth;
    span.end += growth;
  });
  return survives;
}

void keepOtherFiles(Draft& draft, const Program& program,
                    std::vector<std::shared_ptr<const SourceFile>> candidates) {
  std::set<const SourceFile*> used;
  for (Diagnostic& diagnostic : draft.diagnostics) {
    forEachSpan(diagnostic, [&](const Span& span) { used.insert(span.file); });
  }
  used.erase(program.entry->file.get());
  for (const auto& document : program.documents) candidates.push_back(document->file);
  for (auto& file : candidates) {
    if (used.erase(file.get()) > 0) draft.otherFiles.push_back(std::move(file));
  }
}

}  // namespace

std::shared_ptr<const Draft> draftOf(const Snapshot& snapshot, const Draft* before) {
  const Program& program = *snapshot.program;
  const Regions none;
  Draft draft{regionsOf(*program.entry, before != nullptr ? before->regions : none),
              traitsOf(program), snapshot.diagnostics};
  keepOtherFiles(draft, program, {});
  return std::make_shared<const Draft>(std::move(draft));
}

std::shared_ptr<const Draft> redraft(const Draft& before,
                                     const std::shared_ptr<const SourceFile>& file,
                                     const FileSystem& files, Settings settings,
                                     analysis::Cache* analyses) {
  SharedEnds shared;
  std::optional<Regions> regions = regionsAfterEdit(file, before.regions, shared);
  if (!regions) return nullptr;
  Draft draft{std::move(*regions), before.traits};
  const std::optional<Reach> reach = reachOfEdit(before.regions, draft.regions, shared);
  if (!reach || std::ranges::count(reach->needed, true) * 2 > std::ssize(reach->needed))
    return nullptr;

  settings.expand.dialect = before.traits.dialect;
  const auto checked =
      takeSnapshot(readRegions(draft.regions, reach->needed), files, settings, analyses);
  if (traitsOf(*checked->program) != before.traits) return nullptr;
  for (Diagnostic diagnostic : checked->diagnostics) {
    if (isFromReader(diagnostic) || touchesAffected(diagnostic, draft.regions, *reach)) {
      draft.diagnostics.push_back(std::move(diagnostic));
    }
  }
  for (Diagnostic diagnostic : before.diagnostics) {
    if (!isFromReader(diagnostic) && carryOver(diagnostic, before.regions, draft.regions, shared) &&
        !touchesAffected(diagnostic, draft.regions, *reach)) {
      draft.diagnostics.push_back(std::move(diagnostic));
    }
  }
  std::ranges::stable_sort(draft.diagnostics, {}, [](const Diagnostic& diagnostic) {
    return std::tie(diagnostic.span.begin, diagnostic.rule, diagnostic.span.end);
  });
  keepOtherFiles(draft, *checked->program, before.otherFiles);
  return std::make_shared<const Draft>(std::move(draft));
}

}  // namespace relata::workspace
