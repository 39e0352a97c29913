#include "solver/strategies/planned/specialiser.h"

#include <algorithm>
#include <iterator>
#include <limits>
#include <unordered_set>
#include <utility>

#include "solver/strategies/race/compiled_search.h"

namespace relata::solver {
namespace {

bool isTest(const GoalTree& goal) { return goal.role() == GoalTree::Role::Tests; }

/// Moves the steps and tests that need no Scheme code to the front, where they can reject a clause
/// before it is entered.
void postponeHostSteps(std::vector<GoalTree>& goals) {
  std::unordered_set<Slot> computed;
  std::vector<GoalTree> early;
  std::vector<GoalTree> late;
  for (GoalTree& goal : goals) {
    bool isLate = isHostStep(goal);
    for (const TermTree& term : goal.terms)
      term.forEachSlot([&](Slot slot) { isLate = isLate || computed.contains(slot); });
    if (isLate && isStep(goal)) computed.insert(goal.slot);
    (isLate ? late : early).push_back(std::move(goal));
  }
  std::ranges::move(late, std::back_inserter(early));
  goals = std::move(early);
}

}  // namespace

/// A conjunction, with those nested in it flattened.
struct Specialiser::Parts {
  struct Ranked {
    std::uint32_t rank;
    GoalTree goal;
  };
  bool suspends = false;
  /// Steps and tests. Apart from those of a `project`, steps do not look at the store.
  std::vector<GoalTree> simple = {};
  std::vector<Ranked> others = {};
};

Specialiser::Specialiser(Interpreter& interpreter, Plans& plans, const core::Run& query, Value goal,
                         Timing timing)
    : runtime_(interpreter.runtime),
      plans_(plans),
      query_(query),
      queryVariant_(plans.variantOf(query)),
      isProved_(plans[queryVariant_].isProved),
      compiler_(interpreter, {.timing = timing, .agesCount = false},
                [this](CompiledRelation& relation) { rewrite(relation); }) {
  compiler_.relationOf(*goal.asObject()[0].asNative<GoalForm>());
}

void Specialiser::rewrite(CompiledRelation& relation) {
  const std::uint32_t variant = relation.source == &query_ ? queryVariant_ : relation.variant;
  addGroundChecks(runtime_, relation.body);
  if (variant != Plans::unplanned) specialise(relation.body, variant);
}

std::uint32_t Specialiser::calleeVariant(const GoalTree& call, std::uint32_t caller) {
  const core::Lambda& callee =
      call.inlined != nullptr ? *call.inlined : *call.callee->source->as<core::Lambda>();
  const std::uint32_t variant = plans_.variantOf(caller, *call.source, callee);
  // A call that is sure to fail has no plan, but may not end as it is written.
  if (variant == Plans::unplanned && !plans_[caller].members.contains(call.source))
    isProved_ = false;
  return variant;
}

void Specialiser::specialise(GoalTree& goal, std::uint32_t variant) {
  runtime_.spend();
  if (goal.kind == GoalTree::Kind::CallValue) isProved_ = false;
  if (goal.kind == GoalTree::Kind::Call) {
    goal.callee = &compiler_.variantOf(*goal.callee->source->as<core::Lambda>(),
                                       calleeVariant(goal, variant));
  }
  if (goal.inlined != nullptr) variant = calleeVariant(goal, variant);
  if (goal.kind == GoalTree::Kind::All && !plans_[variant].keepsOrder) return sort(goal, variant);
  for (GoalTree& part : goal.goals) specialise(part, variant);
}

void Specialiser::sort(GoalTree& conjunction, std::uint32_t variant) {
  Parts parts;
  gather(conjunction, variant, parts);
  postponeHostSteps(parts.simple);
  sortByRank(parts);
  conjunction.goals.clear();
  // A search that ends needs no turns.
  if (parts.suspends && !plans_[variant].isProved)
    conjunction.goals.push_back({GoalTree::Kind::Suspend});
  std::ranges::move(parts.simple, std::back_inserter(conjunction.goals));
  for (Parts::Ranked& other : parts.others) conjunction.goals.push_back(std::move(other.goal));
}

void Specialiser::sortByRank(Parts& parts) {
  if (std::ranges::is_sorted(parts.others, {}, &Parts::Ranked::rank)) return;
  movedOnlyTests_ = false;
  std::ranges::stable_sort(parts.others, {}, &Parts::Ranked::rank);
}

void Specialiser::gather(GoalTree& conjunction, std::uint32_t variant, Parts& parts) {
  const auto& ranks = plans_[variant].ranks;
  for (GoalTree& part : conjunction.goals) {
    const auto ranked = ranks.find(part.source);
    const std::uint32_t rank =
        ranked != ranks.end() ? ranked->second : std::numeric_limits<std::uint32_t>::max();
    if (part.kind == GoalTree::Kind::Suspend) {
      parts.suspends = true;
    } else if (isStep(part) || isTest(part)) {
      parts.simple.push_back(std::move(part));
    } else if (part.kind != GoalTree::Kind::All || isProject(part)) {
      specialise(part, variant);
      parts.others.push_back({rank, std::move(part)});
    } else if (part.inlined == nullptr) {
      gather(part, variant, parts);
    } else {
      // The body's goals keep their own order, in the place of the call.
      Parts body;
      gather(part, calleeVariant(part, variant), body);
      sortByRank(body);
      parts.suspends |= body.suspends;
      std::ranges::move(body.simple, std::back_inserter(parts.simple));
      for (Parts::Ranked& other : body.others)
        parts.others.push_back({rank, std::move(other.goal)});
    }
  }
}

}  // namespace relata::solver
