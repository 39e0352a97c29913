#include "analysis/reports/graph.h"

#include <utility>

#include "lsp/features/features.h"

namespace relata::lsp {
namespace {

analysis::Graph graphAskedFor(const Request& request) {
  const analysis::Analysis& analysis = *request.snapshot().analysis;
  if (!request.params["position"]) return analysis::callGraph(analysis);
  const auto target = analysis::relationAt(analysis, request.file(), request.offset());
  if (!target) throw refusal("There is no relation or query here.");
  return analysis::dependencyGraph(analysis, *target);
}

}  // namespace

Json graph(const Request& request) {
  // In the order of `Graph::Node::Kind`.
  constexpr std::string_view kinds[] = {"relation", "query", "variable", "goal"};
  const analysis::Graph drawn = graphAskedFor(request);
  Json nodes = Json::array();
  for (const analysis::Graph::Node& node : drawn.nodes) {
    nodes.push_back({{"kind", kinds[static_cast<std::size_t>(node.kind)]}, {"label", node.label}});
    request.client.addLocation(nodes.back(), node.span);
  }
  Json edges = Json::array();
  for (const analysis::Graph::Edge& edge : drawn.edges) {
    edges.push_back({{"from", edge.from}, {"to", edge.to}, {"onCycle", edge.onCycle}});
  }
  return {{"title", drawn.title},
          {"nodes", std::move(nodes)},
          {"edges", std::move(edges)},
          {"dot", analysis::toDot(drawn)},
          {"mermaid", analysis::toMermaid(drawn)}};
}

}  // namespace relata::lsp
