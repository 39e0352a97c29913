#include <cctype>
#include <string_view>

#include "analysis/reports/graph.h"
#include "base/text.h"

namespace relata::analysis {
namespace {

bool isControlCharacter(char32_t codePoint) {
  return codePoint < U' ' || (codePoint >= 0x7F && codePoint < 0xA0);
}

/// Graphviz reads backslash escapes and HTML entities inside a quoted label.
std::string dotString(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const char32_t next = takeCodePoint(text);
    if (next == U'"' || next == U'\\') quoted += '\\';
    appendUtf8(quoted, isControlCharacter(next) ? U'\uFFFD' : next);
    if (next == U'&') quoted += "amp;";
  }
  return quoted + "\"";
}

/// Mermaid reads Markdown, HTML and its own keywords there, so most punctuation is an entity.
std::string mermaidString(std::string_view text) {
  constexpr std::string_view harmless = " (),-=?+/'";
  std::string quoted = "\"";
  while (!text.empty()) {
    const char32_t next = takeCodePoint(text);
    if (next >= 0x7F || isControlCharacter(next)) {
      appendUtf8(quoted, isControlCharacter(next) ? U'\uFFFD' : next);
    } else if (const auto ascii = static_cast<char>(next);
               std::isalnum(ascii) != 0 || harmless.find(ascii) != std::string_view::npos) {
      quoted += ascii;
    } else {
      quoted += format("#{};", static_cast<int>(next));
    }
  }
  return quoted + (quoted.size() == 1 ? " \"" : "\"");
}

}  // namespace

std::string toDot(const Graph& graph) {
  constexpr std::string_view looks[] = {"shape=box, style=rounded", "shape=cds", "shape=ellipse",
                                        "shape=box"};
  std::string text = format("digraph {} {{\n  rankdir=LR;\n", dotString(graph.title));
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    const Graph::Node& node = graph.nodes[i];
    text += format("  n{} [label={}, {}];\n", i, dotString(node.label),
                   looks[static_cast<std::size_t>(node.kind)]);
  }
  for (const Graph::Edge& edge : graph.edges) {
    text += format("  n{} -> n{}{};\n", edge.from, edge.to,
                   edge.onCycle ? " [color=red, penwidth=2, label=\"cycle\"]" : "");
  }
  return text + "}\n";
}

std::string toMermaid(const Graph& graph) {
  constexpr std::string_view brackets[][2] = {{"(", ")"}, {">", "]"}, {"([", "])"}, {"[", "]"}};
  std::string text = "flowchart LR\n";
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    const Graph::Node& node = graph.nodes[i];
    const auto& around = brackets[static_cast<std::size_t>(node.kind)];
    text += format("  n{}{}{}{}\n", i, around[0], mermaidString(node.label), around[1]);
  }
  for (const Graph::Edge& edge : graph.edges) {
    text += format("  n{} {} n{}\n", edge.from, edge.onCycle ? "==>|cycle|" : "-->", edge.to);
  }
  return text;
}

}  // namespace relata::analysis
