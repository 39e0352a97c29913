#pragma once

#include <vector>

#include "analysis/summaries/summaries.h"

namespace relata::analysis {

struct CallSite {
  RelationId caller = 0;
  GoalId goal = 0;
};

/// Calls that lead round from the first one's relation back to it.
using CallCycle = std::vector<CallSite>;

/// A cycle among the relations of one component that is followed without a suspension, whatever
/// the arguments, either as the goal is built or as it starts to run. Empty when there is none.
CallCycle findUnguardedCycle(const Summaries& summaries, std::uint32_t component);

/// Whether building a goal of the component calls round a cycle, so that only Scheme code could
/// stop it.
bool mayBuildForever(const Summaries& summaries, std::uint32_t component);

/// A cycle among those relations of one component that cannot succeed without one of them
/// succeeding first. Empty when there is none.
CallCycle findBaselessCycle(const Summaries& summaries, std::uint32_t component);

}  // namespace relata::analysis
