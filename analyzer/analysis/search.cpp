#include "analysis/search.h"

namespace relata::analysis {
namespace {

/// Each goal on a path takes a few frames of the C++ stack.
constexpr std::uint32_t longestPath = 10'000;

}  // namespace

std::vector<RelationId> relationsOn(const Knowledge& knowledge, RelationId root,
                                    const GoalPath& path) {
  std::vector<RelationId> relations{root};
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const Relation& caller = knowledge[relations.back()];
    relations.push_back(caller.calleeOf(caller.goals[path[i]]));
  }
  return relations;
}

void Search::start(RelationId id, Mode given) {
  stopped_ = false;
  invoke({id, machine_.enter(knowledge_[id], given)}, nullptr);
}

void Search::proceed(const Rest* rest) {
  while (rest != nullptr && rest->goals.empty() && machine_.spend()) rest = rest->next;
  machine_.spend(nesting_ < longestPath ? 1 : machine_.fuel() + 1);
  if (isStopped()) return;
  if (rest == nullptr) return answer();
  const Rest after{rest->in, rest->goals.subspan(1), rest->next};
  ++nesting_;
  visit(*rest->in, rest->goals.front(), after.goals.empty() ? rest->next : &after);
  --nesting_;
}

void Search::visit(const Activation& in, GoalId id, const Rest* rest) {
  const Relation& relation = *in.frame.relation;
  const Goal& goal = relation.goals[id];
  switch (goal.kind) {
    case Goal::Kind::And:
    case Goal::Kind::Project: {
      const Rest inner{&in, relation.childrenOf(goal), rest};
      return proceed(&inner);
    }
    case Goal::Kind::Or:
    case Goal::Kind::Commit:
      return tryEach(in, relation.childrenOf(goal), rest);
    case Goal::Kind::Call: {
      const RelationId callee = relation.calleeOf(goal);
      const Frame frame = machine_.enter(knowledge_[callee]);
      Ref parameter = frame.base;
      for (const TermId argument : relation.termsOf(goal)) {
        machine_.initialize(parameter++, machine_.resolve(machine_.build(in.frame, argument)));
      }
      return invoke({callee, frame, &in, id, in.depth + 1, machine_.time()}, rest);
    }
    case Goal::Kind::Guard:
      if (machine_.decide(in.frame, goal).value_or(true)) proceed(rest);
      return;
    default:
      if (!goal.isPrimitive() || machine_.apply(in.frame, goal)) proceed(rest);
  }
}

void Search::invoke(const Activation& call, const Rest* rest) { visit(call, 0, rest); }

void Search::tryEach(const Activation& in, std::span<const GoalId> clauses, const Rest* rest) {
  const Store::Mark before = machine_.mark();
  for (const GoalId clause : clauses) {
    if (isStopped()) return;
    visit(in, clause, rest);
    machine_.undo(before);
  }
}

GoalPath Search::pathTo(const Activation& in, GoalId goal) {
  GoalPath path(in.depth + 1, goal);
  for (const Activation* call = &in; call->caller != nullptr; call = call->caller) {
    path[call->depth - 1] = call->site;
  }
  return path;
}

}  // namespace relata::analysis
