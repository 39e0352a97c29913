#include "explain/profile_report.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "base/text.h"
#include "explain/code_map.h"
#include "explain/wording.h"

namespace relata::explain {
namespace {

std::string profileSummary(const trace::SearchProfile& profile) {
  const std::string answers = answersInWords(profile.answers);
  const std::string steps = counted(profile.steps, "step");
  if (profile.ending.complete()) return format("The query ends, with {}, in {}.", answers, steps);
  if (profile.ending.outcome != Outcome::Budget)
    return format("After {}, the query {}.", steps, faultInWords(profile.ending));
  return format("The query is still searching after {}, and has given {}.", steps, answers);
}

/// Adds up the frames that belong to one region.
class ProfileTable {
 public:
  ProfileTable(const Program& program, const core::Run& query) : map_(program) {
    rows_.push_back({"the query", "", query.span, {.calls = 1}});
    ownerOf_.push_back(0);
  }

  void fill(const trace::SearchProfile& profile, ProfileReport& report) {
    rows_[0].counts.answers = profile.answers;
    rows_[0].counts.failures = profile.answers == 0 && profile.ending.complete() ? 1 : 0;
    std::vector<std::size_t> rowOf;
    for (const trace::SearchProfile::Frame& frame : profile.frames) {
      rowOf.push_back(rowOf.empty() ? 0 : rowFor(frame, rowOf[frame.parent]));
      add(frame.steps, rowOf.back());
    }
    std::vector<std::size_t> order(rows_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t at) {
      return std::tuple(~rows_[ownerOf_[at]].steps, ownerOf_[at], !rows_[at].clause.empty(),
                        rows_[at].span.begin);
    });
    std::vector<std::size_t> placeOf(rows_.size());
    for (const std::size_t at : order) {
      placeOf[at] = report.rows.size();
      report.rows.push_back(rows_[at]);
    }
    for (std::size_t at = 0; at < profile.frames.size(); ++at) {
      ProfileReport::Stack stack{{placeOf[rowOf[at]]}, profile.frames[at].steps};
      for (std::size_t outer = at; outer != 0;) {
        outer = profile.frames[outer].parent;
        if (placeOf[rowOf[outer]] != stack.rows.back()) stack.rows.push_back(placeOf[rowOf[outer]]);
      }
      std::ranges::reverse(stack.rows);
      if (stack.steps > 0) report.stacks.push_back(std::move(stack));
    }
  }

 private:
  /// Counts the frame's calls too. A goal that is only a part of its region adds none.
  std::size_t rowFor(const trace::SearchProfile::Frame& frame, std::size_t outer) {
    const Span span = frame.clause != nullptr ? frame.clause->span : frame.callee->span;
    const std::optional<std::size_t> at = map_.regionAt(span);
    if (!at) return outer;
    const Region& region = map_.regions()[*at];
    const std::size_t row = rowOfRegion(region);
    if (region.clause == frame.clause) {
      trace::PortCounts& counts = rows_[row].counts;
      counts.calls += frame.counts.calls;
      counts.failures += frame.counts.failures;
      counts.answers += frame.counts.answers;
    }
    return row;
  }

  std::size_t rowOfRegion(const Region& region) {
    if (region.clause == nullptr) return rowOfProcedure(region);
    if (const auto known = rowOfCode_.find(region.clause); known != rowOfCode_.end())
      return known->second;
    const std::size_t owner = rowOfProcedure(region);
    rows_.push_back({rows_[owner].relation, region.number, region.span});
    ownerOf_.push_back(owner);
    return rowOfCode_[region.clause] = rows_.size() - 1;
  }

  std::size_t rowOfProcedure(const Region& region) {
    if (region.procedure == nullptr) return 0;
    const auto [known, isNew] = rowOfCode_.try_emplace(region.procedure, rows_.size());
    if (isNew) {
      rows_.push_back({region.name, "", region.procedure->span});
      ownerOf_.push_back(known->second);
    }
    return known->second;
  }

  void add(std::uint64_t steps, std::size_t row) {
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      const bool isAround =
          ownerOf_[at] == ownerOf_[row] && rows_[at].span.contains(rows_[row].span);
      if (at == ownerOf_[row] || isAround) rows_[at].steps += steps;
    }
  }

  CodeMap map_;
  std::vector<ProfileReport::Row> rows_;
  /// For each row, that of its relation.
  std::vector<std::size_t> ownerOf_;
  std::map<const void*, std::size_t> rowOfCode_;
};

}  // namespace

ProfileReport profileQuery(const Program& program, const core::Run& query,
                           const evaluate::Options& options) {
  constexpr std::uint64_t mostSteps = 3'000'000;
  // In a search that only gets deeper, each goal costs more than the one before.
  constexpr std::uint64_t mostWork = 100 * mostSteps;
  evaluate::Options bounded = options;
  bounded.allowance.steps = std::min(options.allowance.steps, mostWork);
  const trace::SearchProfile profile =
      trace::profileSearch(evaluate::traceable(program, query, bounded), mostSteps);
  ProfileReport report{profileSummary(profile), profile.ending, profile.steps, profile.answers};
  ProfileTable(program, query).fill(profile, report);
  for (const auto& [goal, steps] : profile.stepsByGoal) report.goals.push_back({goal->span, steps});
  std::ranges::sort(report.goals, {}, [](const ProfileReport::GoalSteps& goal) {
    return std::tuple(std::string_view(goal.span.file->path()), goal.span.begin, goal.span.end,
                      goal.steps);
  });
  return report;
}

}  // namespace relata::explain
