#include "analysis/reports/solving_text.h"

#include <algorithm>

#include "base/text.h"

namespace relata::analysis {
namespace {

std::string waitingProjectsText(std::span<const WaitingProject> waiting) {
  constexpr std::size_t mostNamed = 4;
  std::vector<std::string> clauses;
  for (const WaitingProject& project : waiting.first(std::min(waiting.size(), mostNamed))) {
    std::vector<std::string> names;
    names.reserve(project.needs.size());
    for (const Symbol name : project.needs) names.push_back(format("`{}`", name.text()));
    clauses.push_back(format("the `project` on line {} needs {}", project.span.lineNumber(),
                             join(names, " and ")));
  }
  return join(clauses, ", ") + ", and no goal that can run defines " +
         (clauses.size() == 1 ? "that" : "those");
}

std::string moveText(const StepAction& action) {
  switch (action.kind) {
    case StepAction::Kind::Convert:
      return "Converted the query to its normal form";
    case StepAction::Kind::Emit:
      return "Emitted the answer of the first simple conjunction, and removed it";
    case StepAction::Kind::ReplaceCalls:
      break;
  }
  return action.calls == 1 ? "Replaced the one call with its body"
                           : format("Replaced all {} calls with their bodies", action.calls);
}

}  // namespace

std::string incompleteText(std::uint64_t branches, bool hasAnswers,
                           std::span<const WaitingProject> waiting) {
  const bool one = branches == 1;
  return format("{}{} incomplete branch{} dropped: {}{}",
                hasAnswers ? "" : "no complete branch is left; ", branches,
                one ? " was" : "es were", one ? "" : "in the first, ",
                waitingProjectsText(waiting));
}

std::string shortfallText(const Span& project) {
  return format(
      "the goals ran in their written order, in which the `project` on line {} does not have all "
      "its values yet",
      project.lineNumber());
}

std::string actionText(const StepAction& action, std::size_t dropped) {
  return moveText(action) +
         (dropped > 0 ? ", and dropped " + counted(dropped, "conjunction") : "") + ".";
}

std::string formTooLargeText(std::size_t mostConjunctions) {
  return format("the next normal form is too large to show; the limit is {} conjunctions",
                mostConjunctions);
}

std::string incompleteReason(std::span<const WaitingProject> waiting) {
  return "it is incomplete: " + waitingProjectsText(waiting);
}

std::string reachedFailReason() { return "it has come to `fail`"; }

std::string failedGoalReason(std::string_view goal, std::string_view values) {
  return format("{} fails{}{}", goal, values.empty() ? "" : " where ", values);
}

}  // namespace relata::analysis
