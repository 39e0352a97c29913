#include <utility>
#include <vector>

#include "lsp/features/features.h"
#include "workspace/navigation/outline.h"
#include "workspace/navigation/symbol_index.h"

namespace relata::lsp {
namespace {

using workspace::OutlineItem;

Json toSymbolTree(const Client& client, const std::vector<OutlineItem>& items) {
  Json list = Json::array();
  for (const OutlineItem& item : items) {
    Json symbol = {{"name", item.name},
                   {"kind", symbolKindOf(item)},
                   {"range", client.range(item.span)},
                   {"selectionRange", client.range(item.nameSpan)}};
    if (!item.detail.empty()) symbol["detail"] = item.detail;
    if (!item.children.empty()) symbol["children"] = toSymbolTree(client, item.children);
    list.push_back(std::move(symbol));
  }
  return list;
}

Json toSymbolInformation(Client& client, const OutlineItem& item) {
  return {
      {"name", item.name}, {"kind", symbolKindOf(item)}, {"location", client.location(item.span)}};
}

void addFlatSymbols(Client& client, const std::vector<OutlineItem>& items,
                    const OutlineItem* container, Json& list) {
  for (const OutlineItem& item : items) {
    list.push_back(toSymbolInformation(client, item));
    if (container != nullptr) list.back()["containerName"] = container->name;
    addFlatSymbols(client, item.children, &item, list);
  }
}

}  // namespace

Json documentSymbols(const Request& request) {
  const std::vector<OutlineItem> items = workspace::outlineOf(request.snapshot());
  if (request.client.can.symbolTree) return toSymbolTree(request.client, items);
  Json list = Json::array();
  addFlatSymbols(request.client, items, nullptr, list);
  return list;
}

Json workspaceSymbols(const Request& request) {
  Json list = Json::array();
  for (const workspace::SymbolIndex::Match& match : request.symbols.search(
           request.workspace, request.params["query"].text(), request.job("Finding symbols"))) {
    list.push_back(toSymbolInformation(request.client, match.item));
  }
  return list;
}

/// Only kinds that every client knows.
int symbolKindOf(const OutlineItem& item) {
  constexpr int module = 2;
  constexpr int method = 6;
  constexpr int constructor = 9;
  constexpr int function = 12;
  constexpr int variable = 13;
  constexpr int boolean = 17;
  constexpr int array = 18;
  // In the order of `OutlineItem::Kind`.
  constexpr int kinds[] = {function, method, variable, constructor, module, array, boolean};
  return kinds[static_cast<std::size_t>(item.kind)];
}

}  // namespace relata::lsp
