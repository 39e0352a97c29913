#include <vector>

#include "lsp/features/features.h"
#include "workspace/inspection/hints.h"

namespace relata::lsp {

Json inlayHints(const Request& request) {
  const Span range = request.span();
  Json list = Json::array();
  const auto add = [&](const std::vector<workspace::Hint>& hints) {
    for (const workspace::Hint& hint : hints) {
      list.push_back({{"position", request.client.position(request.file(), hint.offset)},
                      {"label", hint.label},
                      {"paddingLeft", true}});
      if (!hint.tooltip.empty()) list.back()["tooltip"] = hint.tooltip;
    }
  };
  if (request.preferences.modeHints) add(workspace::modeHints(request.snapshot(), range));
  if (request.preferences.answerHints) {
    add(workspace::answerHints(request.revision(), range, request.glanceOptions()));
  }
  return list;
}

}  // namespace relata::lsp
