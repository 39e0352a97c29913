#include "solver/strategies/planned/plans.h"

#include "relations/lower.h"

namespace relata::solver {

Plans::Plans(const Program& program, Budget& budget)
    : model_(relations::lowerProgram(program)),
      summaries_(*model_, budget),
      best_(summaries_, analysis::Planner::Order::Best),
      written_(summaries_, analysis::Planner::Order::Written) {
  variants_.push_back(std::make_unique<Variant>());
}

std::uint32_t Plans::variantOf(const core::Run& query) {
  const relations::RelationId id = model_->find(query);
  return id != relations::none ? variantOf(id, 0, false) : unplanned;
}

std::uint32_t Plans::variantOf(std::uint32_t caller, const core::Expr& call,
                               const core::Lambda& callee) {
  const Variant& from = (*this)[caller];
  const auto found = from.calls.find(&call);
  if (found == from.calls.end() || (*model_)[found->second->callee].expr != &callee)
    return unplanned;
  return variantOf(found->second->callee, found->second->mode, from.isProved);
}

std::uint32_t Plans::variantOf(relations::RelationId id, analysis::Mode mode, bool callerIsProved) {
  const analysis::Verdict verdict =
      callerIsProved ? analysis::Verdict{true, true} : best_.verdictOf(id, mode);
  const bool isProved = verdict.terminates && verdict.ready;
  const auto [known, added] =
      numbers_.try_emplace({id, mode, isProved}, static_cast<std::uint32_t>(variants_.size()));
  if (!added) return known->second;

  Variant& variant = *variants_.emplace_back(std::make_unique<Variant>());
  variant.isProved = isProved;
  variant.keepsOrder = !isProved && (!verdict.ready || !summaries_.traitsOf(id).use ||
                                     written_.verdictOf(id, mode).ready);
  const relations::Relation& relation = (*model_)[id];
  const analysis::Plan& plan = (variant.keepsOrder ? written_ : best_).planOf(id, mode);
  for (const analysis::PlannedCall& call : plan.calls)
    variant.calls[relation.goals[call.goal].expr] = &call;
  for (const relations::Goal& whole : relation.goals) {
    if (whole.source == relations::Goal::Source::Member) variant.members.insert(whole.expr);
    if (!plan.ordering.has(whole)) continue;
    std::uint32_t rank = 0;
    for (const relations::GoalId goal : plan.ordering.of(relation, whole)) {
      if (!relation.goals[goal].isPrimitive()) variant.ranks[relation.goals[goal].expr] = rank++;
    }
  }
  return known->second;
}

}  // namespace relata::solver
