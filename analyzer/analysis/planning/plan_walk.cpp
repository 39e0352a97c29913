#include "analysis/planning/plan_walk.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace relata::analysis {

PlanWalk::PlanWalk(Planner& planner, RelationId id, Mode mode, const GoalOrder* given)
    : ModeWalk(planner.summaries(), planner.groundness(), id, mode),
      planner_(planner),
      given_(given) {}

Plan PlanWalk::plan() {
  run(0);
  if (interpreter_.exhausted()) return {.isAbandoned = true};
  return std::move(plan_);
}

std::vector<ScheduledGoal> PlanWalk::schedule(std::span<const GoalId> goals) {
  for (const GoalId id : goals) {
    const std::vector<VariableId> variables = relation_.variablesIn(id);
    scheduledVariables_.insert(scheduledVariables_.end(), variables.begin(), variables.end());
  }
  std::sort(scheduledVariables_.begin(), scheduledVariables_.end());
  scheduledVariables_.erase(std::unique(scheduledVariables_.begin(), scheduledVariables_.end()),
                            scheduledVariables_.end());
  std::vector<ScheduledGoal> scheduled;
  schedule_ = &scheduled;
  std::vector<GoalId> order(goals.begin(), goals.end());
  runBest(order, none);
  for (std::size_t i = scheduled.size(); i < order.size(); ++i) scheduled.push_back({order[i]});
  return scheduled;
}

bool PlanWalk::conjunction(GoalId id) {
  const Goal& goal = frame_[id];
  if (given_ != nullptr) {
    const std::span<const GoalId> goals = given_->of(relation_, goal);
    return std::all_of(goals.begin(), goals.end(), [&](GoalId each) { return step(each); });
  }
  const bool asks = goal.parent != none && frame_[goal.parent].kind == Goal::Kind::Commit;
  const GoalId question = asks ? relation_.childrenOf(goal).front() : none;
  std::vector<GoalId> goals;
  flattenAround(question, id, goals);
  const bool alive = runBest(goals, question);
  if (lookaheads_ == 0) plan_.ordering.set(goal, std::move(goals));
  return alive;
}

void PlanWalk::flattenAround(GoalId question, GoalId id, std::vector<GoalId>& goals) const {
  for (const GoalId child : relation_.childrenOf(frame_[id])) {
    if (frame_[child].kind == Goal::Kind::And && child != question) {
      flatten(child, goals);
    } else {
      goals.push_back(child);
    }
  }
}

bool PlanWalk::isBarrier(GoalId id) const {
  return frame_[id].kind == Goal::Kind::Guard || summaries_.traitsOf(relation_, id).impurity;
}

bool PlanWalk::runBest(std::span<GoalId> goals, GoalId question) {
  while (!goals.empty()) {
    const auto barrier = std::find_if(goals.begin(), goals.end(),
                                      [&](GoalId id) { return id == question || isBarrier(id); });
    if (!runSegment({goals.begin(), barrier})) return false;
    if (barrier == goals.end()) break;
    if (!step(*barrier)) return false;
    goals = {barrier + 1, goals.end()};
  }
  return true;
}

bool PlanWalk::runSegment(std::span<GoalId> goals) {
  std::stable_partition(goals.begin(), goals.end(),
                        [&](GoalId id) { return frame_[id].isPrimitive(); });
  for (; !goals.empty() && !interpreter_.exhausted(); goals = goals.subspan(1)) {
    if (frame_[goals.front()].isPrimitive()) {
      if (schedule_ != nullptr && nesting_ + lookaheads_ == 0) pickDefinition(goals);
    } else if (goals.size() > 1) {
      std::vector<Cost> costs;
      for (const GoalId id : goals) costs.push_back(costOf(id));
      const auto best =
          goals.begin() + (std::min_element(costs.begin(), costs.end()) - costs.begin());
      std::rotate(goals.begin(), best, best + 1);
    }
    if (!step(goals.front())) return false;
  }
  return true;
}

/// Any order of primitive goals does the same work, but people expect definitions before uses.
void PlanWalk::pickDefinition(std::span<GoalId> goals) {
  const auto end = std::find_if(goals.begin(), goals.end(),
                                [&](GoalId id) { return !frame_[id].isPrimitive(); });
  auto best = std::find_if(goals.begin(), end, [&](GoalId id) {
    const Mark before = mark();
    const std::vector<VariableId> variables = relation_.variablesIn(id);
    const bool completes = run(id) && groundAmong(variables).size() == variables.size();
    undo(before);
    return completes;
  });
  if (best == end) {
    best = std::find_if(goals.begin(), end,
                        [&](GoalId id) { return frame_[id].kind == Goal::Kind::Unify; });
  }
  if (best != end) std::rotate(goals.begin(), best, best + 1);
}

bool PlanWalk::step(GoalId id) {
  if (!frame_[id].isPrimitive()) settleCalls();
  if (schedule_ == nullptr || nesting_ + lookaheads_ != 0) return run(id);
  ScheduledGoal scheduled{id, true, usesOf(id)};
  const std::vector<VariableId> before = groundAmong(scheduledVariables_);
  const Mark start = mark();
  const std::uint32_t unready = unready_;
  ++nesting_;
  bool alive = run(id);
  --nesting_;
  settleCalls();
  scheduled.ready = unready_ == unready;
  if (!scheduled.ready) {
    undo(start);
    alive = true;
  }
  const std::vector<VariableId> after = groundAmong(scheduledVariables_);
  std::set_difference(after.begin(), after.end(), before.begin(), before.end(),
                      std::back_inserter(scheduled.defines));
  schedule_->push_back(std::move(scheduled));
  return alive;
}

std::vector<VariableId> PlanWalk::groundAmong(std::vector<VariableId> variables) {
  std::erase_if(variables, [&](VariableId variable) { return !isGround(variable); });
  return variables;
}

std::vector<VariableId> PlanWalk::usesOf(GoalId id) {
  const Goal& goal = frame_[id];
  std::vector<VariableId> uses = relation_.variablesIn(id);
  if (goal.isPrimitive() && goal.kind != Goal::Kind::Unify) return uses;
  std::vector<VariableId> awaited;
  const std::span<const TermId> terms = relation_.termsOf(goal);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const Mode others = allBits(terms.size()) & ~bitOf(i);
    if (goal.kind == Goal::Kind::Project ||
        (goal.kind == Goal::Kind::Call &&
         !planner_.verdictOf(relation_.calleeOf(goal), others).ready)) {
      relation_.forEachVariable(terms[i],
                                [&](VariableId variable) { awaited.push_back(variable); });
    }
  }
  std::erase_if(uses, [&](VariableId variable) {
    return !isGround(variable) &&
           std::find(awaited.begin(), awaited.end(), variable) == awaited.end();
  });
  return uses;
}

PlanWalk::Cost PlanWalk::costOf(GoalId id) {
  settleCalls();
  const std::vector<VariableId> variables = relation_.variablesIn(id);
  interpreter_.spend(frame_[id].end - id);
  Cost cost;
  cost.unbound = static_cast<std::uint32_t>(variables.size() - groundAmong(variables).size());
  cost.generates = cost.unbound != 0;
  for (const Goal& goal : relation_.subtree(id)) {
    cost.recurs |= goal.kind == Goal::Kind::Call &&
                   summaries_.components().together(id_, relation_.calleeOf(goal));
  }
  const Mark before = mark();
  const std::uint32_t unready = std::exchange(unready_, 0);
  const std::uint32_t endless = std::exchange(endless_, 0);
  ++lookaheads_;
  cost.leavesUnbound = run(id) && groundAmong(variables).size() != variables.size();
  --lookaheads_;
  cost.unready = std::min(std::exchange(unready_, unready), 1U);
  cost.endless = std::min(std::exchange(endless_, endless), 1U);
  undo(before);
  return cost;
}

void PlanWalk::reached(GoalId id, Ref arguments) {
  const Goal& goal = frame_[id];
  const Mode mode = interpreter_.modeOf(arguments, goal.terms.count);
  if (goal.kind == Goal::Kind::Opaque) {
    plan_.reachesUnknownGoal |= lookaheads_ == 0;
    return;
  }
  if (goal.kind == Goal::Kind::Project) {
    if (mode == allBits(goal.terms.count)) return;
    ++unready_;
    if (lookaheads_ == 0) plan_.unready.push_back(id);
    return;
  }
  PlannedCall call{id, relation_.calleeOf(goal), mode};
  if (summaries_.components().together(id_, call.callee)) {
    call.arcs = arcsOf(call, arguments);
    // A guess that guides the order; the verdict checks the whole cycle.
    const Change enough = call.callee == id_ ? Change::Smaller : Change::NoLarger;
    const auto shrinks = [&](const SizeChange::Arc& arc) { return arc.change >= enough; };
    endless_ += std::any_of(call.arcs.begin(), call.arcs.end(), shrinks) ? 0 : 1;
  } else if (given_ == nullptr) {
    const Verdict verdict = planner_.verdictOf(call.callee, mode);
    unready_ += verdict.ready ? 0 : 1;
    endless_ += verdict.terminates ? 0 : 1;
  }
  if (lookaheads_ == 0) plan_.calls.push_back(std::move(call));
}

std::vector<SizeChange::Arc> PlanWalk::arcsOf(const PlannedCall& call, Ref arguments) {
  std::vector<SizeChange::Arc> arcs;
  for (VariableId i = 0; i < relation_.parameterCount; ++i) {
    for (VariableId j = 0; hasBit(mode_, i) && j < summaries_[call.callee].parameterCount; ++j) {
      if (!hasBit(call.mode, j)) continue;
      const Ref argument = arguments + j;
      const Change change =
          planner_.sizes().compare(interpreter_, {&argument, 1}, frame_.base + i, calls_);
      if (change != Change::Unknown) arcs.push_back({i, j, change});
    }
  }
  return arcs;
}

}  // namespace relata::analysis
