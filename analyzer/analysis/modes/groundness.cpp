#include "analysis/modes/groundness.h"

#include "analysis/modes/mode_walk.h"

namespace relata::analysis {
namespace {

constexpr std::size_t deepestGroundnessCall = 100;
constexpr std::size_t mostCallsInFixpoint = 200;

}  // namespace

Mode Groundness::after(RelationId id, Mode mode) {
  const Mode all = allBits(summaries_[id].parameterCount);
  if (mode == all) return mode;
  if (const auto known = results_.find({id, mode}); known != results_.end()) return known->second;
  const std::uint32_t component = summaries_.components().of(id);
  const bool isOpen = !open_.empty() && open_.back().component == component;
  if (isOpen ? open_.back().calls.size() == mostCallsInFixpoint
             : open_.size() == deepestGroundnessCall) {
    return mode;
  }
  // With no answers yet, everything is ground in all of them.
  results_[{id, mode}] = all;
  if (!isOpen) open_.push_back({component, {}});
  open_.back().calls.emplace_back(id, mode);
  if (isOpen) return all;
  solve();
  open_.pop_back();
  return results_[{id, mode}];
}

void Groundness::solve() {
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = 0; i < open_.back().calls.size(); ++i) {
      const auto [id, mode] = open_.back().calls[i];
      const Mode ground = ModeWalk(summaries_, *this, id, mode).groundAtEnd();
      Mode& result = results_[{id, mode}];
      changed |= (result & ~ground) != 0 && summaries_.isRecursive(id);
      result &= ground;
    }
  }
}

}  // namespace relata::analysis
