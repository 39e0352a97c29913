#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "lsp/features/features.h"
#include "workspace/editing/structure.h"

namespace relata::lsp {

Json foldingRanges(const Request& request) {
  Json ranges = Json::array();
  for (const workspace::Fold& fold : workspace::foldsOf(*request.revision().document())) {
    ranges.push_back({{"startLine", fold.firstLine}, {"endLine", fold.lastLine}});
    if (fold.isComment) ranges.back()["kind"] = "comment";
  }
  return ranges;
}

Json selectionRanges(const Request& request) {
  // Each level nests the reply, and clients' JSON readers have limits of their own.
  constexpr std::size_t maxLevels = 100;
  const Field positions = request.params["positions"];
  if (!positions) positions.reject("an array");
  Json list = Json::array();
  for (const Field& position : positions.items()) {
    const std::vector<Span> spans = workspace::selectionsAt(
        *request.revision().document(), request.client.offsetIn(request.file(), position));
    Json selection;
    for (const Span& span : std::span(spans).last(std::min(spans.size(), maxLevels))) {
      Json inner = {{"range", request.client.range(span)}};
      if (!selection.is_null()) inner["parent"] = std::move(selection);
      selection = std::move(inner);
    }
    list.push_back(std::move(selection));
  }
  return list;
}

}  // namespace relata::lsp
