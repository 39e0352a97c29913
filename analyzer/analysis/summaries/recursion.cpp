#include "analysis/summaries/recursion.h"

#include <algorithm>

#include "analysis/summaries/development.h"

namespace relata::analysis {
namespace {

/// A cycle made of `calls`, which are within one component and in the order of its members.
CallCycle cycleAmong(const Summaries& summaries, const std::vector<CallSite>& calls) {
  if (calls.empty()) return {};
  const Components& all = summaries.components();
  const std::size_t count = all.members(all.of(calls.front().caller)).size();
  const auto targetOf = [&](const CallSite& call) {
    return all.placeOf(summaries[call.caller].calleeOf(summaries[call.caller].goals[call.goal]));
  };
  std::vector<std::vector<std::uint32_t>> edges(count);
  for (const CallSite& call : calls) edges[all.placeOf(call.caller)].push_back(targetOf(call));
  const Components cycles(count, [&](std::uint32_t node) { return std::span(edges[node]); });
  std::vector<const CallSite*> onward(count, nullptr);
  for (const CallSite& call : calls) {
    const std::uint32_t from = all.placeOf(call.caller);
    if (onward[from] == nullptr && cycles.together(from, targetOf(call))) onward[from] = &call;
  }
  const auto first =
      std::find_if(onward.begin(), onward.end(), [](auto* call) { return call != nullptr; });
  if (first == onward.end()) return {};
  // After as many steps as there are members, the walk is on its cycle.
  const CallSite* start = *first;
  for (std::size_t i = 0; i < count; ++i) start = onward[targetOf(*start)];
  CallCycle cycle{*start};
  while (onward[targetOf(cycle.back())] != start) cycle.push_back(*onward[targetOf(cycle.back())]);
  const auto earlier = [](const CallSite& one, const CallSite& other) {
    return one.caller < other.caller;
  };
  std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end(), earlier), cycle.end());
  return cycle;
}

/// `MayBuild` is `Building`, with the calls that a test or an effect could prevent.
enum class Phase : std::uint8_t { MayBuild, Building, Running };

/// Adds the calls within the caller's component that a goal is certain to make at once.
void addImmediateCalls(const Summaries& summaries, CallSite at, Phase phase,
                       std::vector<CallSite>& calls) {
  const Relation& relation = summaries[at.caller];
  const Goal& goal = relation.goals[at.goal];
  if (goal.kind == Goal::Kind::Call) {
    const RelationId callee = relation.calleeOf(goal);
    if (summaries.components().together(at.caller, callee) &&
        (phase == Phase::Running || summaries[callee].isProcedure())) {
      calls.push_back(at);
    }
    return;
  }
  const bool isCertain = phase != Phase::MayBuild;
  if (isCertain && goal.source == Goal::Source::If) return;
  if (phase == Phase::Running ? goal.suspends : goal.delays) return;
  const bool startsAll = goal.kind == Goal::Kind::Or && summaries.dialect().startsAllClauses();
  for (const GoalId child : relation.childrenOf(goal)) {
    // An effect may leave by an error or a continuation.
    if (isCertain && relation.goals[child].kind == Goal::Kind::Effect) return;
    addImmediateCalls(summaries, {at.caller, child}, phase, calls);
    if (phase == Phase::Running && !startsAll) return;
  }
}

/// Finds which relations of a component have some way to succeed.
class Bases {
 public:
  Bases(const Summaries& summaries, std::span<const RelationId> members)
      : summaries_(summaries), members_(members), founded_(members.size()) {
    // A round founds one relation at least; a component that needs more is left alone.
    constexpr int mostRounds = 50;
    bool changed = true;
    for (int round = 0; changed; ++round) {
      changed = false;
      for (std::size_t i = members.size(); i-- > 0;) {
        if (founded_[i] || (round < mostRounds && !canSucceed(members[i], 0))) continue;
        founded_[i] = true;
        changed = members.size() > 1;
      }
    }
  }

  /// The calls from one baseless relation to another.
  std::vector<CallSite> baselessCalls() const {
    std::vector<CallSite> calls;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const Relation& relation = summaries_[members_[i]];
      for (GoalId id = 0; !founded_[i] && id < relation.goals.size(); ++id) {
        if (relation.goals[id].kind == Goal::Kind::Call && !canSucceed(members_[i], id)) {
          calls.push_back({members_[i], id});
        }
      }
    }
    return calls;
  }

 private:
  bool canSucceed(RelationId in, GoalId id) const {
    const Relation& relation = summaries_[in];
    const Goal& goal = relation.goals[id];
    if (goal.kind == Goal::Kind::Call) {
      const RelationId callee = relation.calleeOf(goal);
      const Components& components = summaries_.components();
      return !components.together(in, callee) || founded_[components.placeOf(callee)];
    }
    if (goal.isPrimitive()) return !isWrittenFailure(relation, goal);
    const std::span<const GoalId> children = relation.childrenOf(goal);
    const auto succeeds = [&](GoalId child) { return canSucceed(in, child); };
    return goal.isChoice() ? std::any_of(children.begin(), children.end(), succeeds)
                           : std::all_of(children.begin(), children.end(), succeeds);
  }

  const Summaries& summaries_;
  std::span<const RelationId> members_;
  std::vector<bool> founded_;
};

CallCycle findImmediateCycle(const Summaries& summaries, std::uint32_t component, Phase phase) {
  std::vector<CallSite> calls;
  for (const RelationId id : summaries.components().members(component)) {
    addImmediateCalls(summaries, {id, 0}, phase, calls);
  }
  return cycleAmong(summaries, calls);
}

}  // namespace

CallCycle findUnguardedCycle(const Summaries& summaries, std::uint32_t component) {
  CallCycle cycle = findImmediateCycle(summaries, component, Phase::Building);
  return cycle.empty() ? findImmediateCycle(summaries, component, Phase::Running) : cycle;
}

bool mayBuildForever(const Summaries& summaries, std::uint32_t component) {
  return !findImmediateCycle(summaries, component, Phase::MayBuild).empty();
}

CallCycle findBaselessCycle(const Summaries& summaries, std::uint32_t component) {
  const Bases bases(summaries, summaries.components().members(component));
  return cycleAmong(summaries, bases.baselessCalls());
}

}  // namespace relata::analysis
