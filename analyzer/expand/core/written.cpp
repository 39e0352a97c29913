#include "expand/core/written.h"

#include <algorithm>
#include <span>

namespace relata {

std::vector<const Datum*> pathTo(const Document& document, const Span& span) {
  std::vector<const Datum*> path;
  for (std::span<const Datum* const> items = document.forms;
       path.empty() || path.back()->span != span;) {
    const auto next = std::ranges::partition_point(
        items, [&](const Datum* each) { return each->span.end < span.end; });
    if (next == items.end() || !(*next)->span.contains(span)) return {};
    path.push_back(*next);
    items = (*next)->items;
  }
  return path;
}

const Datum* datumAt(const Program& program, const Span& span) {
  for (const auto& document : program.documents) {
    if (document->file.get() != span.file) continue;
    if (const auto path = pathTo(*document, span); !path.empty()) return path.back();
  }
  return nullptr;
}

}  // namespace relata
