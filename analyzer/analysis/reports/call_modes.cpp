#include <algorithm>
#include <iterator>
#include <map>
#include <mutex>
#include <set>
#include <utility>

#include "analysis/reports/reports.h"
#include "analysis/state.h"

namespace relata::analysis {
namespace {

/// Past this many pairs of a relation and a mode, no call is said to have only one.
constexpr std::size_t mostModesFollowed = 20'000;

/// Follows the entry's queries and declared modes down through all that they call.
std::vector<CallMode> findCallModes(const Analysis& analysis) {
  const Summaries& summaries = analysis.summaries;
  Planner& planner = analysis.onDemand.written;
  const SourceFile* entry = analysis.program->entry->file.get();
  std::vector<std::pair<RelationId, Mode>> reached;
  for (RelationId id = 0; id < analysis.model->relations.size(); ++id) {
    if (summaries[id].span.file != entry) continue;
    if (summaries[id].isQuery()) reached.emplace_back(id, 0);
    for (const DeclaredMode& mode : analysis.declarations.of(id)) reached.emplace_back(id, mode.in);
  }
  std::set seen(reached.begin(), reached.end());
  // By place. A call that is made in several modes has an empty one.
  std::map<std::uint32_t, CallMode> calls;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    if (i == mostModesFollowed) return {};
    const auto [id, mode] = reached[i];
    for (const PlannedCall& call : planner.planOf(id, mode).calls) {
      if (summaries[call.callee].span.file == entry &&
          seen.emplace(call.callee, call.mode).second) {
        reached.emplace_back(call.callee, call.mode);
      }
      const Goal& goal = summaries[id].goals[call.goal];
      const std::uint32_t count = summaries[call.callee].writtenCount;
      if (goal.expr->generated || goal.span.file != entry || count == 0) continue;
      const std::string text =
          modeText(call.mode, planner.groundness().after(call.callee, call.mode), count);
      CallMode& known = calls.try_emplace(goal.span.begin, CallMode{goal.span, text}).first->second;
      if (known.mode != text) known.mode.clear();
    }
  }
  std::vector<CallMode> found;
  for (auto& [place, call] : calls) {
    if (!call.mode.empty()) found.push_back(std::move(call));
  }
  return found;
}

}  // namespace

std::vector<CallMode> callModesIn(const Analysis& analysis, const Span& range) {
  const std::lock_guard lock(analysis.onDemand.mutex);
  std::optional<std::vector<CallMode>>& all = analysis.onDemand.callModes;
  if (!all) all = findCallModes(analysis);
  std::vector<CallMode> inside;
  std::copy_if(all->begin(), all->end(), std::back_inserter(inside), [&](const CallMode& each) {
    return each.call.file == range.file && range.touches(each.call.begin);
  });
  return inside;
}

}  // namespace relata::analysis
