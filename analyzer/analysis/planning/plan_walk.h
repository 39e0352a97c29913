#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/modes/mode_walk.h"
#include "analysis/planning/planner.h"

namespace relata::analysis {

/// Makes one plan: takes goals in the given order, or without one, picks the best at each step.
class PlanWalk : public ModeWalk {
 public:
  PlanWalk(Planner& planner, RelationId id, Mode mode, const GoalOrder* given);

  Plan plan();
  std::vector<ScheduledGoal> schedule(std::span<const GoalId> goals);

 private:
  /// How good a goal would be to run next. Lower is better, by the first field that differs.
  struct Cost {
    std::uint32_t unready = 0;
    std::uint32_t endless = 0;
    /// It can bind something, so it may multiply the search.
    bool generates = false;
    bool leavesUnbound = false;
    bool recurs = false;
    std::uint32_t unbound = 0;
    // NOLINTNEXTLINE(modernize-use-nullptr): the comparison with 0 is the compiler's own
    auto operator<=>(const Cost&) const = default;
  };

  bool conjunction(GoalId id) override;
  void reached(GoalId id, Ref arguments) override;

  void flattenAround(GoalId question, GoalId id, std::vector<GoalId>& goals) const;
  bool isBarrier(GoalId id) const;
  /// Sorts `goals` as it runs them.
  bool runBest(std::span<GoalId> goals, GoalId question);
  bool runSegment(std::span<GoalId> goals);
  bool step(GoalId id);
  void pickDefinition(std::span<GoalId> goals);
  Cost costOf(GoalId id);
  std::vector<SizeChange::Arc> arcsOf(const PlannedCall& call, Ref arguments);
  std::vector<VariableId> groundAmong(std::vector<VariableId> variables);
  std::vector<VariableId> usesOf(GoalId id);

  Planner& planner_;
  const GoalOrder* given_;
  Plan plan_;
  /// Goals so far that may come too early, and those that may not end.
  std::uint32_t unready_ = 0;
  std::uint32_t endless_ = 0;
  /// While a goal is only being tried, or is inside a scheduled one, these are not zero.
  std::uint32_t lookaheads_ = 0;
  std::uint32_t nesting_ = 0;
  std::vector<ScheduledGoal>* schedule_ = nullptr;
  std::vector<VariableId> scheduledVariables_;
};

}  // namespace relata::analysis
