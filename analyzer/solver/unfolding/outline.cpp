#include "solver/unfolding/outline.h"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

#include "meaning/demands.h"

namespace relata::solver {
namespace {

Node::Kind nodeKindOf(const GoalTree& goal) {
  using enum GoalTree::Kind;
  switch (goal.kind) {
    case All:
    case Suspend:
    case Cover:
      return Node::Kind::Scope;
    case Branch:
      return Node::Kind::Branch;
    case Any:
      return Node::Kind::Choice;
    case Commit:
    case CountCall:
      return Node::Kind::Commit;
    case Call:
    case CallValue:
      return Node::Kind::Call;
    default:
      return Node::Kind::Test;
  }
}

std::vector<Slot> inputsOf(Runtime& runtime, const GoalTree& whole) {
  std::set<Slot> inputs;
  whole.forEach([&](const GoalTree& goal) {
    runtime.spend();
    for (const TermTree& term : goal.terms)
      term.forEachSlot([&](Slot slot) { inputs.insert(slot); });
  });
  whole.forEach([&](const GoalTree& goal) {
    if (!isStep(goal)) return;
    const Slot end = goal.slot + (goal.kind == GoalTree::Kind::Declare ? goal.count : 1);
    inputs.erase(inputs.lower_bound(goal.slot), inputs.lower_bound(end));
  });
  return {inputs.begin(), inputs.end()};
}

}  // namespace

std::vector<ProjectUse> usesOf(Runtime& runtime, const GoalTree& goal) {
  std::vector<ProjectUse> uses;
  if (!isProject(goal)) return uses;
  const auto& project = *goal.source->as<core::Project>();
  const std::vector<bool> computed =
      meaning::computedVariablesOf(project, runtime.codeAnalysis().definitions);
  std::size_t at = 0;
  for (const GoalTree& step : goal.goals) {
    if (step.kind != GoalTree::Kind::Resolve) continue;
    if (computed[at]) uses.push_back({project.variables[at], &step});
    ++at;
  }
  return uses;
}

meaning::Effects effectsOfQuery(Runtime& runtime, Value query) {
  return runtime.codeAnalysis().effects.ofQuery(*query.asObject()[0].asNative<GoalForm>()->expr);
}

const Node& Outlines::of(const CompiledRelation& relation) {
  if (const auto known = nodes_.find(&relation); known != nodes_.end()) return known->second;
  const GoalTree& body = relation.body;
  Node node = outline(body.kind == GoalTree::Kind::Answer ? body.goals.front() : body, relation);
  return nodes_.emplace(&relation, std::move(node)).first->second;
}

Node Outlines::outline(const GoalTree& goal, const CompiledRelation& relation) {
  interpreter_.runtime.spend();
  Node node{.kind = nodeKindOf(goal),
            .goal = &goal,
            .relation = &relation,
            .uses = usesOf(interpreter_.runtime, goal)};
  node.computes = !node.uses.empty();
  node.holdsCalls = node.kind == Node::Kind::Call;
  node.isBarrier =
      isBarrier(goal) || (goal.kind == GoalTree::Kind::Call && reachesBarrier(*goal.callee));
  if (goal.kind == GoalTree::Kind::CountCall) {
    // It is its own question, and nothing but success or failure follows from it.
    static const GoalTree success;
    static const GoalTree failure{GoalTree::Kind::Fail};
    node.question = &goal;
    node.parts = {outline(success, relation), outline(failure, relation)};
  }
  for (const GoalTree& part : goal.goals) {
    if (isStep(part)) {
      node.steps.push_back(&part);
      node.computes |= isHostStep(part);
      node.isBarrier |= isBarrier(part);
    } else if (node.kind == Node::Kind::Commit && node.question == nullptr) {
      node.question = &part;
    } else if (part.kind != GoalTree::Kind::Suspend) {
      const Node& added = node.parts.emplace_back(outline(part, relation));
      node.isBarrier |= added.isBarrier;
      node.holdsCalls |= added.holdsCalls;
    }
  }
  if (node.kind == Node::Kind::Scope ? node.computes : node.kind != Node::Kind::Test)
    node.inputs = inputsOf(interpreter_.runtime, node.question != nullptr ? *node.question : goal);
  if (node.kind == Node::Kind::Choice) {
    node.index = ClauseIndex::of(interpreter_.runtime, goal, [&](Slot slot) {
      return std::ranges::binary_search(node.inputs, slot);
    });
  }
  return node;
}

bool Outlines::isBarrier(const GoalTree& goal) {
  using enum GoalTree::Kind;
  if (goal.kind == Commit || goal.kind == CountCall) return true;
  if (goal.kind == CallValue) return effects_.fixOrder();
  if (!isHostStep(goal) || !effects_.isObservable() || goal.source == nullptr) return false;
  return interpreter_.runtime.codeAnalysis().effects.of(*goal.source).isObservableIn(effects_);
}

bool Outlines::reachesBarrier(const CompiledRelation& first) {
  if (!effects_.fixOrder()) return false;
  if (const auto known = reachesBarrier_.find(&first); known != reachesBarrier_.end())
    return known->second;
  bool found = false;
  std::vector<const CompiledRelation*> reached{&first};
  std::unordered_set<const CompiledRelation*> seen{&first};
  for (std::size_t at = 0; at < reached.size() && !found; ++at) {
    reached[at]->body.forEach([&](const GoalTree& goal) {
      interpreter_.runtime.spend();
      found = found || isBarrier(goal);
      if (goal.callee != nullptr && seen.insert(goal.callee).second) reached.push_back(goal.callee);
    });
  }
  return reachesBarrier_[&first] = found;
}

}  // namespace relata::solver
