#include "workspace/editing/actions.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "analysis/reports/reports.h"
#include "rules/fix.h"
#include "workspace/editing/declare_types.h"
#include "workspace/editing/extract.h"

namespace relata::workspace {
namespace {

auto reloaderOf(const Revision& revision, const std::stop_token& cancellation) {
  return [&](std::shared_ptr<const SourceFile> text) {
    return revision.expand(std::move(text), {}, cancellation);
  };
}

std::vector<Action> quickFixes(const Revision& revision, const Snapshot& snapshot,
                               const Span& range, const std::stop_token& cancellation) {
  std::vector<Action> mending;
  std::vector<Action> silencing;
  for (const Diagnostic& diagnostic : snapshot.diagnostics) {
    if (diagnostic.span.end < range.begin || range.end < diagnostic.span.begin) continue;
    const std::vector<Fix> fixes =
        rules::workingFixes(*snapshot.program, snapshot.diagnostics, diagnostic,
                            reloaderOf(revision, cancellation), revision.project().settings.check);
    for (const Fix& fix : fixes) {
      const bool preferred = fix.safe && &fix == &fixes.front();
      mending.push_back({Action::Kind::QuickFix, fix, &diagnostic, preferred});
    }
    if (diagnostic.rule != "syntax-error" && rules::canIgnore(diagnostic, snapshot.document())) {
      silencing.push_back({Action::Kind::QuickFix, rules::ignoreFix(diagnostic), &diagnostic});
    }
  }
  mending.insert(mending.end(), silencing.begin(), silencing.end());
  return mending;
}

std::vector<Action> rewrites(const Snapshot& snapshot, const Span& range) {
  const analysis::Analysis& analysis = *snapshot.analysis;
  const auto target = analysis::relationAt(analysis, *range.file, range.begin);
  const auto isAround = [&](const Span& form) { return form.touches(range.begin); };
  if (!target || std::ranges::any_of(snapshot.document().repaired, isAround)) return {};
  std::vector<Action> actions;
  if (std::optional<Fix> fix = analysis::rewriteAsNormalForm(analysis, *target)) {
    actions.push_back({Action::Kind::Rewrite, std::move(*fix)});
  }
  // An editor asks at each move of the cursor, and these can edit the whole file.
  if (range.lineNumber() == target->nameSpan.lineNumber()) {
    for (Fix& fix : declareInferredTypes(snapshot, *target)) {
      actions.push_back({Action::Kind::Rewrite, std::move(fix)});
    }
  }
  for (Fix& fix : analysis::declareInferredModes(analysis, *target)) {
    actions.push_back({Action::Kind::Rewrite, std::move(fix)});
  }
  return actions;
}

/// One edit of whole lines, so that the editor keeps its cursor and marks outside them.
TextEdit editBetween(const SourceFile& before, const SourceFile& after) {
  std::uint32_t same = 0;
  const std::uint32_t shared = std::min(before.lineCount(), after.lineCount()) - 1;
  const auto line = [](const SourceFile& file, std::uint32_t index) {
    return Span{&file, file.lineStart(index), file.lineStart(index + 1)}.text();
  };
  while (same < shared && line(before, same) == line(after, same)) ++same;
  std::uint32_t beforeEnd = before.lineCount();
  std::uint32_t afterEnd = after.lineCount();
  while (std::min(beforeEnd, afterEnd) > same &&
         line(before, beforeEnd - 1) == line(after, afterEnd - 1)) {
    --beforeEnd;
    --afterEnd;
  }
  return {{&before, before.lineStart(same), before.lineStart(beforeEnd)},
          std::string(Span{&after, after.lineStart(same), after.lineStart(afterEnd)}.text())};
}

std::vector<Action> fixAll(const Revision& revision, const Snapshot& snapshot,
                           const std::stop_token& cancellation) {
  const auto hasSafeFix = [](const Diagnostic& diagnostic) {
    return !diagnostic.fixes.empty() && diagnostic.fixes.front().safe;
  };
  if (std::ranges::none_of(snapshot.diagnostics, hasSafeFix)) return {};
  const rules::FixResult result =
      rules::fixAll(snapshot.program, reloaderOf(revision, cancellation),
                    revision.project().settings.check, false);
  if (result.applied == 0) return {};
  const TextEdit edit = editBetween(snapshot.file(), *result.program->entry->file);
  return {{Action::Kind::FixAll, {"Apply all safe fixes", {edit}, true}}};
}

}  // namespace

std::vector<Action> actionsAt(const Revision& revision, const Span& range, Action::Kind kind,
                              const std::stop_token& cancellation) {
  const Snapshot& snapshot = revision.snapshot(cancellation);
  if (kind == Action::Kind::Rewrite) return rewrites(snapshot, range);
  if (kind == Action::Kind::Extract) {
    std::optional<Fix> fix = extractRelation(*snapshot.program, range);
    return fix ? std::vector<Action>{{kind, std::move(*fix)}} : std::vector<Action>();
  }
  if (revision.project().excluded) return {};
  return kind == Action::Kind::QuickFix ? quickFixes(revision, snapshot, range, cancellation)
                                        : fixAll(revision, snapshot, cancellation);
}

}  // namespace relata::workspace
