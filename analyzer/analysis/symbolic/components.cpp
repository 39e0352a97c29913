#include "analysis/symbolic/components.h"

#include <algorithm>
#include <limits>

namespace relata::analysis {

// Tarjan's algorithm, with its own stack since a chain of calls may be as long as the file.
Components::Components(std::size_t nodeCount, const Successors& successors) {
  constexpr std::uint32_t unset = std::numeric_limits<std::uint32_t>::max();
  struct Visit {
    std::uint32_t node;
    std::uint32_t position;
    std::span<const std::uint32_t> remaining;
  };
  componentOf_.assign(nodeCount, unset);
  nodes_.reserve(nodeCount);
  std::vector<std::uint32_t> lowest(nodeCount, unset);
  std::vector<std::uint32_t> open;
  std::vector<Visit> visits;
  const auto enter = [&](std::uint32_t node) {
    lowest[node] = static_cast<std::uint32_t>(open.size());
    visits.push_back({node, lowest[node], successors(node)});
    open.push_back(node);
  };
  for (std::uint32_t root = 0; root < nodeCount; ++root) {
    if (lowest[root] == unset) enter(root);
    while (!visits.empty()) {
      Visit& visit = visits.back();
      if (!visit.remaining.empty()) {
        const std::uint32_t next = visit.remaining.front();
        if (lowest[next] == unset) {
          enter(next);
          continue;
        }
        visit.remaining = visit.remaining.subspan(1);
        if (componentOf_[next] == unset) {
          lowest[visit.node] = std::min(lowest[visit.node], lowest[next]);
        }
        continue;
      }
      if (lowest[visit.node] == visit.position) {
        std::sort(open.begin() + visit.position, open.end());
        for (std::size_t i = visit.position; i < open.size(); ++i) {
          componentOf_[open[i]] = count();
          nodes_.push_back(open[i]);
        }
        open.resize(visit.position);
        starts_.push_back(static_cast<std::uint32_t>(nodes_.size()));
      }
      visits.pop_back();
    }
  }
}

std::uint32_t Components::placeOf(std::uint32_t node) const {
  const std::span<const std::uint32_t> all = members(of(node));
  return static_cast<std::uint32_t>(std::lower_bound(all.begin(), all.end(), node) - all.begin());
}

}  // namespace relata::analysis
