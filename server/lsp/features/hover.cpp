#include "workspace/inspection/hover.h"

#include "lsp/features/features.h"

namespace relata::lsp {

Json hover(const Request& request) {
  const auto found = workspace::hoverAt(request.workspace, request.revision(), request.offset(),
                                        request.glanceOptions());
  if (!found) return nullptr;
  return {{"contents", markup(found->text, request.client.can.markdownHover)},
          {"range", request.client.range(found->span)}};
}

}  // namespace relata::lsp
