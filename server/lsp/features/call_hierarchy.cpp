#include "workspace/navigation/call_hierarchy.h"

#include <utility>
#include <vector>

#include "lsp/features/features.h"

namespace relata::lsp {
namespace {

Json toHierarchyItem(Client& client, const workspace::OutlineItem& item) {
  return {{"name", item.name},
          {"kind", symbolKindOf(item)},
          {"detail", item.detail},
          {"uri", client.uris.uriOf(item.span.file->path())},
          {"range", client.range(item.span)},
          {"selectionRange", client.range(item.nameSpan)}};
}

std::uint32_t startOfItemName(const Request& request) {
  return request.client.offsetIn(request.file(), request.params["item"]["selectionRange"]["start"]);
}

Json toCalls(Client& client, const std::vector<workspace::Calls>& all, const char* role) {
  Json list = Json::array();
  for (const workspace::Calls& calls : all) {
    Json sites = Json::array();
    for (const Span& site : calls.sites) sites.push_back(client.range(site));
    list.push_back(
        {{role, toHierarchyItem(client, calls.other.item)}, {"fromRanges", std::move(sites)}});
  }
  return list;
}

}  // namespace

Json prepareCallHierarchy(const Request& request) {
  const auto callable = workspace::callableAt(request.program(), request.offset());
  return callable ? Json::array({toHierarchyItem(request.client, callable->item)}) : Json();
}

Json incomingCalls(const Request& request) {
  return toCalls(request.client,
                 workspace::incomingCalls(request.workspace, request.program(),
                                          startOfItemName(request), request.job("Finding calls")),
                 "from");
}

Json outgoingCalls(const Request& request) {
  return toCalls(request.client,
                 workspace::outgoingCalls(request.program(), startOfItemName(request)), "to");
}

}  // namespace relata::lsp
