#include "analysis/planning/planner.h"

#include <algorithm>

#include "analysis/planning/plan_walk.h"
#include "analysis/termination/bounded_search.h"
#include "analysis/termination/loops.h"

namespace relata::analysis {
namespace {

constexpr int deepestPlannedCall = 100;
constexpr std::size_t mostModesOnCycle = 100;
constexpr std::int64_t fuelToExploreFacts = 100'000;

}  // namespace

Planner::Planner(const Summaries& summaries, Order order, GoalOrder changes)
    : summaries_(summaries),
      order_(order),
      changes_(std::move(changes)),
      groundness_(summaries),
      sizes_(summaries) {}

const Plan& Planner::planOf(RelationId id, Mode mode) {
  if (const auto known = plans_.find({id, mode}); known != plans_.end()) return known->second;
  Plan plan = PlanWalk(*this, id, mode, order_ == Order::Written ? &changes_ : nullptr).plan();
  return plans_[{id, mode}] = std::move(plan);
}

std::vector<ScheduledGoal> Planner::schedule(RelationId id, Mode mode,
                                             std::span<const GoalId> goals) {
  return PlanWalk(*this, id, mode, nullptr).schedule(goals);
}

Verdict Planner::verdictOf(RelationId id, Mode mode) {
  const Traits& traits = summaries_.traitsOf(id);
  // A `project` walks a cyclic term for ever.
  const bool mayHang = traits.eagerRecursion || (traits.projection && summaries_.allowsCycles());
  if (!traits.recursion && !traits.use && !traits.impurity) return {!mayHang, true};
  if (const auto known = verdicts_.find({id, mode}); known != verdicts_.end()) return known->second;
  if (depth_ == deepestPlannedCall) return {false, !traits.use};
  ++depth_;
  Verdict verdict = judge({id, mode});
  --depth_;
  verdict.ready |= !traits.use;
  verdict.terminates &= !mayHang;
  return verdicts_[{id, mode}] = verdict;
}

Verdict Planner::judge(Call root) {
  Verdict verdict{true, true};
  std::vector<Call> cycle{root};
  std::vector<SizeChange> recursions;
  for (std::uint32_t from = 0; from < cycle.size(); ++from) {
    if (cycle.size() > mostModesOnCycle) return {};
    const Plan& plan = planOf(cycle[from].first, cycle[from].second);
    verdict.terminates &= !plan.reachesUnknownGoal && !plan.isAbandoned;
    verdict.ready &= plan.unready.empty() && !plan.isAbandoned;
    for (const PlannedCall& call : plan.calls) {
      const Call target{call.callee, call.mode};
      if (!summaries_.components().together(root.first, call.callee)) {
        const Verdict outside = verdictOf(call.callee, call.mode);
        verdict.terminates &= outside.terminates;
        verdict.ready &= outside.ready;
        continue;
      }
      const auto to =
          static_cast<std::uint32_t>(std::find(cycle.begin(), cycle.end(), target) - cycle.begin());
      if (to == cycle.size()) cycle.push_back(target);
      recursions.push_back({from, to, call.arcs});
    }
  }
  // Exploring runs the relations outside the cycle as they are written.
  const bool mayExplore = verdict.terminates || order_ == Order::Written;
  verdict.terminates =
      (verdict.terminates && alwaysDescends(recursions)) || (mayExplore && isFinite(root, cycle));
  return verdict;
}

bool Planner::isFinite(Call root, std::span<const Call> cycle) {
  GoalOrder ordering = changes_;
  for (const auto& [id, mode] : cycle) {
    if (!ordering.merge(planOf(id, mode).ordering)) return false;
  }
  AbstractInterpreter interpreter;
  // A loop shows in a few steps, long before exploring would give up.
  if (findLoop(summaries_, root.first, root.second, interpreter, fuelToFindLoop, ordering))
    return false;
  const BoundedSearchOptions options{
      .fuel = fuelToExploreFacts, .given = root.second, .ordering = &ordering};
  return runBoundedSearch(summaries_, root.first, interpreter, options).provesTermination();
}

}  // namespace relata::analysis
