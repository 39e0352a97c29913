#include "analysis/reports/graph.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>
#include <utility>

#include "analysis/planning/branches.h"
#include "analysis/reports/directions.h"
#include "analysis/reports/wording.h"
#include "analysis/state.h"
#include "base/text.h"

namespace relata::analysis {
namespace {

constexpr std::size_t mostBranchesDrawn = 32;

/// Makes each node and each edge once.
class GraphBuilder {
 public:
  explicit GraphBuilder(std::string title) : graph_{std::move(title)} {}

  template <class Make>
  std::uint32_t node(Graph::Node::Kind kind, std::uint32_t id, Make&& make) {
    const auto [entry, isNew] =
        nodes_.try_emplace({kind, id}, static_cast<std::uint32_t>(graph_.nodes.size()));
    if (isNew) graph_.nodes.push_back(make());
    return entry->second;
  }

  void edge(std::uint32_t from, std::uint32_t to, bool onCycle) {
    const auto [entry, isNew] = edges_.try_emplace({from, to}, graph_.edges.size());
    if (isNew) graph_.edges.push_back({from, to});
    graph_.edges[entry->second].onCycle |= onCycle;
  }

  Graph finish() { return std::move(graph_); }

 private:
  Graph graph_;
  std::map<std::pair<Graph::Node::Kind, std::uint32_t>, std::uint32_t> nodes_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> edges_;
};

std::string labelOf(const Relation& relation) {
  if (relation.name) return std::string(relation.name.text());
  const std::string_view word = relation.isQuery() ? "query" : "lambda";
  return format("{}, line {}", word, relation.span.lineNumber());
}

/// A schedule credits a goal with all that is ground after it. Some of that comes by way of
/// earlier goals, which had only linked their variables: this credits those instead.
void creditEarlierGoals(const Relation& relation, std::vector<ScheduledGoal>& goals) {
  for (auto goal = goals.begin(); goal != goals.end(); ++goal) {
    const std::vector<VariableId> own = relation.variablesIn(goal->goal);
    std::set<VariableId> known;
    std::set<VariableId> indirect;
    for (const VariableId each : goal->defines) {
      (std::binary_search(own.begin(), own.end(), each) ? known : indirect).insert(each);
    }
    for (std::size_t before = 0; !indirect.empty() && before != known.size();) {
      before = known.size();
      for (auto earlier = goals.begin(); earlier != goal; ++earlier) {
        const std::vector<VariableId> linked = relation.variablesIn(earlier->goal);
        const auto isKnown = [&](VariableId each) { return known.contains(each); };
        const auto isIndirect = [&](VariableId each) { return indirect.contains(each); };
        if (std::none_of(linked.begin(), linked.end(), isKnown) ||
            std::none_of(linked.begin(), linked.end(), isIndirect))
          continue;
        for (const VariableId each : linked) {
          if (isKnown(each)) earlier->uses.push_back(each);
          if (indirect.erase(each) == 0) continue;
          earlier->defines.push_back(each);
          std::erase(goal->defines, each);
          known.insert(each);
        }
      }
    }
  }
}

}  // namespace

Graph callGraph(const Analysis& analysis) {
  const Summaries& summaries = analysis.summaries;
  GraphBuilder builder("calls");
  // A relation's copies are drawn as one with it.
  std::map<const core::Expr*, RelationId> originals;
  const auto nodeOf = [&](RelationId id) {
    const Relation& relation = summaries[id];
    const auto kind = relation.isQuery() ? Graph::Node::Kind::Query : Graph::Node::Kind::Relation;
    return builder.node(kind, originals.try_emplace(relation.expr, id).first->second, [&] {
      return Graph::Node{kind, labelOf(relation), relation.nameSpan};
    });
  };
  std::vector<RelationId> reached;
  for (const RelationRef& target : relationsOf(analysis)) {
    reached.push_back(target.id);
    nodeOf(target.id);
  }
  std::set seen(reached.begin(), reached.end());
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const RelationId caller = reached[i];
    for (const RelationId callee : summaries[caller].callees) {
      builder.edge(nodeOf(caller), nodeOf(callee), summaries.components().together(caller, callee));
      if (seen.insert(callee).second) reached.push_back(callee);
    }
  }
  return builder.finish();
}

Graph dependencyGraph(const Analysis& analysis, const RelationRef& target) {
  using Kind = Graph::Node::Kind;
  const std::lock_guard lock(analysis.onDemand.mutex);
  const Relation& relation = analysis.summaries[target.id];
  const Mode mode = directionsOf(analysis, target.id).front().in;
  relations::GoalPrinter printer(relation);
  GraphBuilder builder(labelOf(relation));
  const auto variableNode = [&](VariableId id) {
    return builder.node(Kind::Variable, id, [&] {
      return Graph::Node{Kind::Variable, printer.nameOf(id), relation.variables[id].binding->span};
    });
  };
  const auto goalNode = [&](GoalId id) {
    return builder.node(Kind::Goal, id, [&] {
      return Graph::Node{Kind::Goal, goalText(printer, relation, id), relation.goals[id].span};
    });
  };
  for (VariableId i = 0; i < relation.parameterCount; ++i) variableNode(i);
  NormalForm form = normalFormOf(analysis.summaries, target.id);
  form.branches.resize(std::min(form.branches.size(), mostBranchesDrawn));
  for (const Disjunct& branch : form.branches) {
    SortedBranch sorted = sortBranch(analysis.onDemand.best, target.id, mode, branch);
    creditEarlierGoals(relation, sorted.goals);
    for (const ScheduledGoal& each : sorted.goals) {
      const std::uint32_t goal = goalNode(each.goal);
      for (const VariableId used : each.uses) builder.edge(variableNode(used), goal, false);
      for (const VariableId defined : each.defines)
        builder.edge(goal, variableNode(defined), false);
    }
    for (const CycleLink& link : sorted.cycle) {
      const std::uint32_t goal = goalNode(link.goal);
      builder.edge(variableNode(link.needed), goal, true);
      builder.edge(goal, variableNode(link.withheld), true);
    }
  }
  return builder.finish();
}

}  // namespace relata::analysis
