#include "workspace/editing/highlighting.h"

#include <algorithm>

#include "expand/core/walk.h"
#include "syntax/walk.h"

namespace relata::workspace {
namespace {

/// The `quote` of `'x` has the prefix for its span, and that is punctuation.
bool isWord(const Span& span) {
  const std::string_view text = span.text();
  return text.find_first_not_of("'`,@#") != text.npos && text.find_first_of("\r\n") == text.npos;
}

}  // namespace

std::vector<Highlight> highlightsIn(const Snapshot& snapshot, const Span& range) {
  const Program& program = *snapshot.program;
  if (!program.usesMiniKanren) return {};
  std::vector<Highlight> highlights;
  const auto isWanted = [&](const Span& span) {
    return span.file == range.file && span.begin <= range.end && range.begin <= span.end;
  };

  NameKinds kinds(snapshot);
  for (const Occurrence& name : program.occurrences) {
    const core::Binding& binding = *name.binding;
    if (!isWanted(name.span) || !isWord(name.span) || isUnbound(binding)) continue;
    highlights.push_back({name.span, kinds.of(binding), name.role == Occurrence::Role::Definition,
                          isBuiltin(binding)});
  }
  forEachEntryForm(program, [&](const core::Expr& form) {
    if (!isWanted(form.span)) return;
    core::walk(form, [&](const core::Expr& expr) {
      const auto* constant = expr.as<core::Constant>();
      if (constant == nullptr || constant->datum == nullptr || expr.generated) return;
      walkDatum(*constant->datum, [&](const Datum& datum) {
        const bool isWritten = datum.isSymbol() && datum.span.text().find_first_of("([") != 0;
        if (isWritten && isWanted(datum.span) && isWord(datum.span)) {
          highlights.push_back({datum.span});
        }
      });
    });
  });

  std::ranges::stable_sort(highlights, {}, [](const Highlight& one) { return one.span.begin; });
  const auto overlap = [](const Highlight& kept, const Highlight& next) {
    return next.span.begin < kept.span.end;
  };
  highlights.erase(std::unique(highlights.begin(), highlights.end(), overlap), highlights.end());
  return highlights;
}

}  // namespace relata::workspace
