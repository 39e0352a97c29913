#include "analysis/summaries/symbolic_search.h"

namespace relata::analysis {
namespace {

/// Each goal on a path takes a few frames of the C++ stack.
constexpr std::uint32_t longestPath = 10'000;

}  // namespace

std::vector<RelationId> relationsOn(const Summaries& summaries, RelationId root,
                                    const GoalPath& path) {
  std::vector<RelationId> relations{root};
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const Relation& caller = summaries[relations.back()];
    relations.push_back(caller.calleeOf(caller.goals[path[i]]));
  }
  return relations;
}

void SymbolicSearch::start(RelationId id, Mode given) {
  stopped_ = false;
  invoke({id, interpreter_.enter(summaries_[id], given)}, nullptr);
}

void SymbolicSearch::proceed(const Rest* rest) {
  while (rest != nullptr && rest->goals.empty() && interpreter_.spend()) rest = rest->next;
  interpreter_.spend(nesting_ < longestPath ? 1 : interpreter_.fuel() + 1);
  if (isStopped()) return;
  if (rest == nullptr) return answer();
  const Rest after{rest->in, rest->goals.subspan(1), rest->next};
  ++nesting_;
  visit(*rest->in, rest->goals.front(), after.goals.empty() ? rest->next : &after);
  --nesting_;
}

void SymbolicSearch::visit(const Activation& in, GoalId id, const Rest* rest) {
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
      const Frame frame = interpreter_.enter(summaries_[callee]);
      Ref parameter = frame.base;
      for (const TermId argument : relation.termsOf(goal)) {
        interpreter_.initialize(parameter++,
                                interpreter_.resolve(interpreter_.build(in.frame, argument)));
      }
      return invoke({callee, frame, &in, id, in.depth + 1, interpreter_.time()}, rest);
    }
    case Goal::Kind::Guard:
      if (interpreter_.decide(in.frame, goal).value_or(true)) proceed(rest);
      return;
    default:
      if (!goal.isPrimitive() || interpreter_.apply(in.frame, goal)) proceed(rest);
  }
}

void SymbolicSearch::invoke(const Activation& call, const Rest* rest) { visit(call, 0, rest); }

void SymbolicSearch::tryEach(const Activation& in, std::span<const GoalId> clauses,
                             const Rest* rest) {
  const AbstractStore::Mark before = interpreter_.mark();
  for (const GoalId clause : clauses) {
    if (isStopped()) return;
    visit(in, clause, rest);
    interpreter_.undo(before);
  }
}

GoalPath SymbolicSearch::pathTo(const Activation& in, GoalId goal) {
  GoalPath path(in.depth + 1, goal);
  for (const Activation* call = &in; call->caller != nullptr; call = call->caller) {
    path[call->depth - 1] = call->site;
  }
  return path;
}

}  // namespace relata::analysis
