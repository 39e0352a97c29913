#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/analysis.h"
#include "analysis/reports/reports.h"
#include "base/source.h"

namespace relata::analysis {

/// A directed graph for people. Labels are plain text.
struct Graph {
  struct Node {
    enum class Kind : std::uint8_t { Relation, Query, Variable, Goal };
    Kind kind = Kind::Relation;
    std::string label;
    Span span = {};
  };
  struct Edge {
    /// Indices into `nodes`.
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    bool onCycle = false;
  };

  std::string title;
  std::vector<Node> nodes = {};
  std::vector<Edge> edges = {};
};

/// The entry's relations and queries, and what they call in any file.
Graph callGraph(const Analysis& analysis);

/// Edges run from a variable to the goals that use it, and from a goal to the variables that it
/// defines. A cycle that some goal breaks is not marked.
Graph dependencyGraph(const Analysis& analysis, const RelationRef& target);

/// Both end in a line feed, and escape every label.
std::string toDot(const Graph& graph);
std::string toMermaid(const Graph& graph);

}  // namespace relata::analysis
