#include "analysis/planning/terminating_order.h"

#include <algorithm>
#include <optional>

#include "analysis/planning/planner.h"

namespace relata::analysis {
namespace {

constexpr std::size_t mostCallersTried = 4;

class OrderFinder {
 public:
  OrderFinder(const Summaries& summaries, RelationId root, Mode given, const Loop& loop)
      : summaries_(summaries),
        root_(root),
        given_(given),
        loop_(loop),
        relations_(relationsOn(summaries, root, loop.path)),
        firstOnCycle_(loop.entry == none ? 0 : loop.entry + 1) {}

  /// Tries the smallest and most usual changes first.
  std::vector<Reordering> run() {
    std::vector<Reordering> changes;
    forEachRelation(firstOnCycle_, [&](std::uint32_t step) { putRecursionLast(step, changes); });
    if (ends(changes)) return changes;
    for (std::uint32_t step = firstOnCycle_;
         step-- > 0 && firstOnCycle_ - step <= mostCallersTried;) {
      std::vector<Reordering> inCaller;
      putLast(
          step, [&](GoalId id) { return relationAt(step).encloses(id, loop_.path[step]); },
          inCaller);
      if (ends(inCaller)) return inCaller;
    }
    changes = followBestPlans();
    return ends(changes) ? changes : std::vector<Reordering>();
  }

 private:
  const Relation& relationAt(std::uint32_t step) const { return summaries_[relations_[step]]; }

  /// Calls `visit` with the first step in each relation of the path, from `first` on.
  template <class Visit>
  void forEachRelation(std::uint32_t first, Visit&& visit) const {
    for (std::uint32_t step = first; step < relations_.size(); ++step) {
      const auto here = relations_.begin() + step;
      if (std::find(relations_.begin(), here, *here) == here) visit(step);
    }
  }

  void putRecursionLast(std::uint32_t step, std::vector<Reordering>& changes) const {
    const Relation& relation = relationAt(step);
    const auto recurs = [&](GoalId id) {
      const std::span<const Goal> goals = relation.subtree(id);
      return std::any_of(goals.begin(), goals.end(), [&](const Goal& goal) {
        return goal.kind == Goal::Kind::Call &&
               summaries_.components().together(relations_[step], relation.calleeOf(goal));
      });
    };
    putLast(step, recurs, changes);
  }

  template <class Test>
  void putLast(std::uint32_t step, Test&& isLate, std::vector<Reordering>& changes) const {
    rearrange(step, changes, [&](GoalId /*conjunction*/, std::vector<GoalId>& order) {
      const auto late = std::find_if(order.begin(), order.end(), isLate);
      // A use may need what the late goal defines.
      const auto stop = std::find_if(late, order.end(), [&](GoalId id) {
        return !isLate(id) && summaries_.traitsOf(relationAt(step), id).use;
      });
      std::stable_partition(late, stop, [&](GoalId id) { return !isLate(id); });
    });
  }

  /// Offers `change` each conjunction whose goals may move, and keeps the orders that it changes.
  template <class Change>
  void rearrange(std::uint32_t step, std::vector<Reordering>& changes, Change&& change) const {
    const Relation& relation = relationAt(step);
    for (GoalId id = 0; id < relation.goals.size(); ++id) {
      const Goal& goal = relation.goals[id];
      if (goal.kind != Goal::Kind::And || goal.children.count < 2) continue;
      const Goal* parent = goal.parent != none ? &relation.goals[goal.parent] : nullptr;
      if (parent != nullptr &&
          (parent->kind == Goal::Kind::Commit || parent->source == Goal::Source::If)) {
        continue;
      }
      if (summaries_.traitsOf(relation, id).impurity) continue;
      const std::span<const GoalId> written = relation.childrenOf(goal);
      std::vector<GoalId> order(written.begin(), written.end());
      change(id, order);
      if (!std::is_sorted(order.begin(), order.end())) changes.push_back({step, id, order});
    }
  }

  std::vector<Reordering> followBestPlans() const {
    Planner planner(summaries_, Planner::Order::Best);
    std::vector<Mode> modes{given_};
    for (std::uint32_t step = 0; step + 1 < relations_.size(); ++step) {
      const std::vector<PlannedCall>& calls = planner.planOf(relations_[step], modes.back()).calls;
      const auto call = std::find_if(calls.begin(), calls.end(), [&](const PlannedCall& each) {
        return each.goal == loop_.path[step];
      });
      modes.push_back(call != calls.end() ? call->mode : 0);
    }
    std::vector<Reordering> changes;
    forEachRelation(0, [&](std::uint32_t step) {
      const Plan& plan = planner.planOf(relations_[step], modes[step]);
      rearrange(step, changes, [&](GoalId conjunction, std::vector<GoalId>& order) {
        sortAsPlanned(relationAt(step), plan.ordering, conjunction, order);
      });
    });
    return changes;
  }

  /// A plan takes nested conjunctions apart, so each goes where the last of its goals does.
  static void sortAsPlanned(const Relation& relation, const GoalOrder& ordering, GoalId conjunction,
                            std::vector<GoalId>& order) {
    GoalId planned = conjunction;
    while (planned != none && !ordering.has(relation.goals[planned]))
      planned = relation.goals[planned].parent;
    if (planned == none) return;
    const std::span<const GoalId> flat = ordering.of(relation, relation.goals[planned]);
    const auto placeOf = [&](GoalId id) {
      return flat.rend() - std::find_if(flat.rbegin(), flat.rend(),
                                        [&](GoalId each) { return relation.encloses(id, each); });
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](GoalId one, GoalId other) { return placeOf(one) < placeOf(other); });
  }

  bool ends(const std::vector<Reordering>& changes) {
    if (changes.empty()) return false;
    GoalOrder ordering;
    for (const Reordering& change : changes) {
      ordering.set(relationAt(change.step).goals[change.conjunction], change.order);
    }
    if (findLoop(summaries_, root_, given_, interpreter_, fuelToFindLoop, ordering)) return false;
    return Planner(summaries_, Planner::Order::Written, ordering)
        .verdictOf(root_, given_)
        .terminates;
  }

  const Summaries& summaries_;
  RelationId root_;
  Mode given_;
  const Loop& loop_;
  std::vector<RelationId> relations_;
  std::uint32_t firstOnCycle_;
  AbstractInterpreter interpreter_;
};

}  // namespace

std::vector<Reordering> findTerminatingOrder(const Summaries& summaries, RelationId root,
                                             Mode given, const Loop& loop) {
  return OrderFinder(summaries, root, given, loop).run();
}

}  // namespace relata::analysis
