#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "analysis/modes/groundness.h"
#include "analysis/summaries/summaries.h"
#include "analysis/symbolic/goal_order.h"
#include "analysis/termination/size_change.h"

namespace relata::analysis {

/// A call that a plan may reach.
struct PlannedCall {
  GoalId goal = 0;
  RelationId callee = 0;
  /// The arguments that are certainly ground at the call: the callee's plan is the one for these.
  Mode mode = 0;
  /// For a call on the caller's own cycle.
  std::vector<SizeChange::Arc> arcs = {};
};

/// How one relation runs in one mode.
struct Plan {
  /// With `Planner::Order::Best`, every conjunction that can be reached, with those nested
  /// directly in it flattened. All of a relation's variables must then exist from its start.
  GoalOrder ordering = {};
  std::vector<PlannedCall> calls = {};
  /// The `project` goals that may be reached before their variables are ground.
  std::vector<GoalId> unready = {};
  bool reachesUnknownGoal = false;
  /// The relation was too large to follow: goals stay as written, and no calls are listed.
  bool isAbandoned = false;
};

/// What is proved of a plan together with the plans of all that it calls.
struct Verdict {
  /// A search for all answers ends, provided that host code does.
  bool terminates = false;
  /// Every `project` finds ground what it computes with.
  bool ready = false;
};

/// One goal of a conjunction in its place, with the variables that it finds ground or waits for,
/// and those that are ground after it and were not before.
struct ScheduledGoal {
  GoalId goal = 0;
  bool ready = true;
  std::vector<VariableId> uses = {};
  std::vector<VariableId> defines = {};
};

/// Orders goals for a calling mode, and proves that the search then ends: by the shrinking of
/// ground arguments, or by exploring all of it, as over a table of facts. It works on demand and
/// remembers, for one thread at a time.
class Planner {
 public:
  enum class Order : std::uint8_t {
    /// As written, but for the conjunctions of `changes`.
    Written,
    /// Unifications first, then whatever is ready and known to end. Nothing moves across a
    /// committed choice, an effect, an unknown goal, or a call that may come to one.
    Best,
  };

  Planner(const Summaries& summaries, Order order, GoalOrder changes = {});

  /// Valid while the planner lives.
  const Plan& planOf(RelationId id, Mode mode);
  Verdict verdictOf(RelationId id, Mode mode);
  /// The best order of any goals of a relation, taken as one conjunction.
  std::vector<ScheduledGoal> schedule(RelationId id, Mode mode, std::span<const GoalId> goals);

  const Summaries& summaries() const { return summaries_; }
  Groundness& groundness() { return groundness_; }
  Sizes& sizes() { return sizes_; }

 private:
  using Call = std::pair<RelationId, Mode>;

  Verdict judge(Call root);
  bool isFinite(Call root, std::span<const Call> cycle);

  const Summaries& summaries_;
  Order order_;
  GoalOrder changes_;
  Groundness groundness_;
  Sizes sizes_;
  std::map<Call, Plan> plans_;
  std::map<Call, Verdict> verdicts_;
  int depth_ = 0;
};

}  // namespace relata::analysis
