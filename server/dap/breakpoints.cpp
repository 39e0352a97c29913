// The part of `Session` that keeps and tests breakpoints.

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "dap/session.h"
#include "rpc/error.h"

namespace relata::dap {

Json DebugSession::addBreakpoint(std::vector<Breakpoint>& list, std::vector<Span> goals,
                                 const Field& asked) {
  Json made = {{"id", ++lastBreakpoint_}, {"verified", !goals.empty()}};
  if (goals.empty()) made["message"] = "The program that is being debugged has no goal here.";
  if (goals.size() == 1) made.update(placeOf(goals.front()));
  list.push_back(
      {lastBreakpoint_, std::move(goals), asked["condition"] ? asked["condition"].text() : ""});
  return made;
}

Json DebugSession::setBreakpoints(const Field& arguments) {
  const Field path = arguments["source"]["path"];
  const SourceFile* file = path ? debuggee().fileAt(path.text()) : nullptr;
  std::vector<Breakpoint> list;
  Json made = Json::array();
  for (const Field& asked : arguments["breakpoints"].items()) {
    const auto fromZero = [](const Field& field, std::uint32_t first) {
      return field ? std::max(field.count(), first) - first : 0;
    };
    const Position at{fromZero(asked["line"], firstLine_), fromZero(asked["column"], firstColumn_)};
    const Span goal = file != nullptr
                          ? debuggee().goalFrom(*file, file->offsetOf(at, ColumnUnit::Utf16))
                          : Span();
    made.push_back(addBreakpoint(list, goal ? std::vector{goal} : std::vector<Span>(), asked));
  }
  if (file != nullptr) breakpoints_[file] = std::move(list);
  return {{"breakpoints", std::move(made)}};
}

Json DebugSession::setFunctionBreakpoints(const Field& arguments) {
  std::vector<Breakpoint> list;
  Json made = Json::array();
  for (const Field& asked : arguments["breakpoints"].items())
    made.push_back(addBreakpoint(list, debuggee().goalsOfRelation(asked["name"].text()), asked));
  breakpoints_[nullptr] = std::move(list);
  return {{"breakpoints", std::move(made)}};
}

/// A condition that goes wrong stops the search, so that it is seen.
bool DebugSession::holds(const Breakpoint& breakpoint, evaluate::PausedSearch& search) {
  if (breakpoint.condition.empty()) return true;
  std::string fault;
  try {
    const evaluate::ProbeResult result = debuggee().evaluate(breakpoint.condition, search, 0);
    if (result.ending.complete()) return result.isTrue;
    fault = result.ending.detail;
  } catch (const rpc::Error& error) {
    fault = error.what();
  }
  channel_.output("stderr",
                  format("The condition {} went wrong: {}\n", breakpoint.condition, fault));
  return true;
}

bool DebugSession::wantsHalt(const core::Expr* goal, evaluate::PausedSearch& search) {
  while (channel_.hasRequest() && !wantsPause_) serveOne();
  hit_.clear();
  if (goal == nullptr || !isDebugging_ || isOver_) return wantsPause_;
  for (const auto& [file, list] : breakpoints_) {
    for (const Breakpoint& breakpoint : list) {
      if (std::ranges::count(breakpoint.goals, goal->span) > 0 && holds(breakpoint, search))
        hit_.push_back(breakpoint.id);
    }
  }
  return wantsPause_ || !hit_.empty();
}

}  // namespace relata::dap
