#include "rules/fix_trial.h"

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

namespace relata::rules {
namespace {

/// Where diagnostics start, by rule.
using DiagnosticStarts = std::set<std::pair<std::string_view, std::uint32_t>>;

/// Leads from a place in the edited text back to the text as it was.
class EditMap {
 public:
  explicit EditMap(std::span<const ProposedFix> fixes) {
    for (const ProposedFix& proposed : fixes) {
      for (const TextEdit& edit : proposed.fix->edits) edits_.push_back({&edit, proposed.fix});
    }
    std::ranges::stable_sort(edits_, {}, [](const PlacedEdit& placed) {
      return std::pair(placed.edit->span.begin, placed.edit->span.end);
    });
    std::uint32_t oldEnd = 0;
    std::uint32_t newEnd = 0;
    for (PlacedEdit& placed : edits_) {
      placed.begin = newEnd + (placed.edit->span.begin - oldEnd);
      placed.end = placed.begin + static_cast<std::uint32_t>(placed.edit->replacement.size());
      oldEnd = placed.edit->span.end;
      newEnd = placed.end;
    }
  }

  /// Whether a diagnostic of the edited text stands where one of `earlier` did. New text may have
  /// come from any edit of its fix, since a fix can move goals.
  bool continues(const Diagnostic& diagnostic, const DiagnosticStarts& earlier) const {
    const auto startsIn = [&](std::uint32_t first, std::uint32_t last) {
      const auto found = earlier.lower_bound({diagnostic.rule, first});
      return found != earlier.end() && found->first == diagnostic.rule && found->second <= last;
    };
    const std::uint32_t offset = diagnostic.span.begin;
    const auto next = std::ranges::upper_bound(edits_, offset, {}, &PlacedEdit::begin);
    if (next == edits_.begin()) return startsIn(offset, offset);
    const PlacedEdit& last = *std::prev(next);
    if (offset >= last.end) {
      const std::uint32_t before = last.edit->span.end + (offset - last.end);
      return startsIn(before, before);
    }
    return std::ranges::any_of(last.fix->edits, [&](const TextEdit& edit) {
      return startsIn(edit.span.begin, edit.span.end);
    });
  }

 private:
  struct PlacedEdit {
    const TextEdit* edit = nullptr;
    const Fix* fix = nullptr;
    /// Its replacement, in the edited text.
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  std::vector<PlacedEdit> edits_;
};

bool isSyntaxError(const Diagnostic& diagnostic) { return diagnostic.rule == "syntax-error"; }

/// An error that speaks for several places starts at the next of them once the first is mended.
DiagnosticStarts startsOfErrors(std::span<const Diagnostic> diagnostics) {
  DiagnosticStarts starts;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity != Severity::Error) continue;
    starts.emplace(diagnostic.rule, diagnostic.span.begin);
    for (const Note& note : diagnostic.notes) {
      if (note.span.file == diagnostic.span.file) starts.emplace(diagnostic.rule, note.span.begin);
    }
  }
  return starts;
}

}  // namespace

std::optional<FixResult> FixTrial::apply(std::span<const ProposedFix> fixes) const {
  const SourceFile& file = *program_.entry->file;
  std::vector<TextEdit> edits;
  DiagnosticStarts targets;
  std::ptrdiff_t repairs = 0;
  for (const auto& [diagnostic, fix] : fixes) {
    edits.insert(edits.end(), fix->edits.begin(), fix->edits.end());
    targets.emplace(diagnostic->rule, diagnostic->span.begin);
    repairs += isSyntaxError(*diagnostic) ? 1 : 0;
  }
  if (std::ranges::any_of(edits, [&](const TextEdit& edit) { return edit.span.file != &file; })) {
    return std::nullopt;
  }
  FixResult result{reload_(std::make_shared<SourceFile>(
      file.path(), applyEdits(file.text(), std::move(edits)), file.encoding()))};
  if (result.program->entry->faults.size() > program_.entry->faults.size()) return std::nullopt;
  result.remaining = check(*result.program, options_);
  result.applied = fixes.size();
  if (repairs > 0) {
    const bool mends = std::ranges::count_if(result.remaining, isSyntaxError) <=
                       std::ranges::count_if(diagnostics_, isSyntaxError) - repairs;
    return mends ? std::optional(std::move(result)) : std::nullopt;
  }

  const EditMap map(fixes);
  const DiagnosticStarts errors = startsOfErrors(diagnostics_);
  for (const Diagnostic& diagnostic : result.remaining) {
    const bool isAdded =
        diagnostic.severity == Severity::Error && !map.continues(diagnostic, errors);
    if (isAdded || map.continues(diagnostic, targets)) return std::nullopt;
  }
  return result;
}

}  // namespace relata::rules
