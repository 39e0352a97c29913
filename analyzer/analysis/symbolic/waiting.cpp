#include "analysis/symbolic/waiting.h"

#include <algorithm>
#include <unordered_map>

#include "analysis/symbolic/components.h"

namespace relata::analysis {
namespace {

/// Calls `visit` on the variables of a term, leaving out those that host code only reads.
template <class Visit>
void forEachDataVariable(const Relation& relation, TermId id, Visit&& visit) {
  for (; relation.terms[id].kind == relations::Term::Kind::Pair; id = relation.terms[id].second) {
    forEachDataVariable(relation, relation.terms[id].first, visit);
  }
  if (relation.terms[id].kind == relations::Term::Kind::Variable) visit(relation.terms[id].first);
}

/// The nodes of a shortest cycle from `start`, which is on one.
std::vector<std::uint32_t> shortestCycle(const std::vector<std::vector<std::uint32_t>>& edges,
                                         std::uint32_t start) {
  std::vector<std::uint32_t> from(edges.size(), none);
  std::vector<std::uint32_t> reached{start};
  for (std::size_t i = 0; from[start] == none; ++i) {
    for (const std::uint32_t next : edges[reached[i]]) {
      if (from[next] != none) continue;
      from[next] = reached[i];
      reached.push_back(next);
    }
  }
  std::vector<std::uint32_t> cycle{from[start]};
  while (cycle.back() != start) cycle.push_back(from[cycle.back()]);
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

}  // namespace

std::vector<Ref> offersOf(AbstractInterpreter& interpreter, Frame frame, GoalId id,
                          std::span<const Ref> needs) {
  std::vector<Ref> offers;
  const auto offer = [&](Ref cell) {
    if (interpreter.isFree(cell) && std::find(needs.begin(), needs.end(), cell) == needs.end()) {
      offers.push_back(cell);
    }
    return true;
  };
  for (const Goal& goal : frame.relation->subtree(id)) {
    if (goal.kind != Goal::Kind::Unify && goal.kind != Goal::Kind::Call &&
        goal.kind != Goal::Kind::Opaque) {
      continue;
    }
    for (const TermId term : frame.relation->termsOf(goal)) {
      forEachDataVariable(*frame.relation, term, [&](VariableId variable) {
        interpreter.allUnknowns(frame.base + variable, offer);
      });
    }
  }
  return offers;
}

std::vector<WaitEdge> findWaitingCycle(std::span<const Stuck> goals) {
  // Goals and cells are both nodes: a goal leads to what it needs, and that to what offers it.
  std::vector<std::vector<std::uint32_t>> edges(goals.size());
  std::unordered_map<Ref, std::uint32_t> cellNodes;
  const auto nodeOf = [&](Ref cell) {
    const auto [entry, isNew] =
        cellNodes.try_emplace(cell, static_cast<std::uint32_t>(edges.size()));
    if (isNew) edges.emplace_back();
    return entry->second;
  };
  for (std::uint32_t i = 0; i < goals.size(); ++i) {
    for (const Ref cell : goals[i].needs) {
      const std::uint32_t node = nodeOf(cell);
      edges[i].push_back(node);
    }
    for (const Ref cell : goals[i].offers) edges[nodeOf(cell)].push_back(i);
  }
  const Components components(edges.size(),
                              [&](std::uint32_t node) { return std::span(edges[node]); });
  for (std::uint32_t start = 0; start < goals.size(); ++start) {
    if (components.members(components.of(start)).size() == 1) continue;
    const std::vector<std::uint32_t> nodes = shortestCycle(edges, start);
    std::vector<WaitEdge> cycle;
    for (std::size_t i = 0; i < nodes.size(); i += 2) {
      const std::vector<std::uint32_t>& needs = edges[nodes[i]];
      const auto need = std::find(needs.begin(), needs.end(), nodes[i + 1]) - needs.begin();
      cycle.push_back({nodes[i], static_cast<std::uint32_t>(need)});
    }
    return cycle;
  }
  return {};
}

}  // namespace relata::analysis
