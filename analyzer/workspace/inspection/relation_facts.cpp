#include "workspace/inspection/relation_facts.h"

#include <algorithm>
#include <span>

#include "base/text.h"

namespace relata::workspace {
namespace {

using analysis::RelationReport;
using analysis::Termination;
using NameList = std::vector<std::string>;

constexpr std::size_t mostDirectionsTold = 4;

/// As in "`a`, `b` and `c`". There is at least one.
std::string namesInProse(std::span<const std::string> names) {
  if (names.size() == 1) return format("`{}`", names.front());
  return format("`{}` and `{}`", join(names.first(names.size() - 1), "`, `"), names.back());
}

std::string_view howItEnds(const analysis::ModeReport& mode, bool hasInputs) {
  if (mode.endsWhenReordered) return "is only sure to end with its goals in another order";
  switch (mode.termination) {
    case Termination::Terminates:
      return "always ends";
    case Termination::Diverges:
      return hasInputs ? "can search for ever" : "never ends";
    case Termination::Unknown:
      break;
  }
  return "is not known to end";
}

std::string directionInProse(const analysis::ModeReport& mode, const NameList& parameters) {
  const NameList given = namesInMode(mode.mode, "in", parameters);
  const NameList found = namesInMode(mode.mode, "out", parameters);
  const std::string gives =
      found.empty() ? ""
                    : format("finds {}, {} ", namesInProse(found),
                             mode.termination == Termination::Terminates ? "and" : "but");
  return format("{}{}, it {}{}.",
                given.empty() ? "With nothing given" : "Given " + namesInProse(given),
                mode.declared ? ", as declared" : "", gives, howItEnds(mode, !given.empty()));
}

/// A call that is given everything finds nothing, so only how it ends can be news.
bool isWorthTellingOfChecks(const analysis::ModeReport& mode, const RelationReport& report) {
  const auto endsWithLess = [&](const analysis::ModeReport& other) {
    return &other != &mode && other.termination == Termination::Terminates;
  };
  return mode.declared || ((mode.endsWhenReordered || mode.termination != Termination::Unknown) &&
                           std::ranges::none_of(report.modes, endsWithLess));
}

bool alwaysFails(const RelationReport& report) {
  return report.completeness != analysis::Completeness::Unknown && report.branches.empty() &&
         !report.truncated;
}

/// Why no clause gives every variable a value, where that can be put in the user's names.
void addIncompleteness(const RelationReport& report, NameList& facts) {
  if (report.completeness != analysis::Completeness::Incomplete || report.branches.empty()) return;
  const auto hasCycle = [](const analysis::BranchReport& branch) { return !branch.cycle.empty(); };
  if (std::ranges::all_of(report.branches, hasCycle)) {
    const analysis::CycleEdge& edge = report.branches.front().cycle.front();
    facts.push_back(
        format("`{}` is computed from `{}`, which waits for it in turn.", edge.to, edge.from));
    return;
  }
  NameList open = report.target.parameters;
  for (const analysis::BranchReport& branch : report.branches) {
    std::erase_if(open, [&](const std::string& name) {
      return std::ranges::find(branch.undefined, name) == branch.undefined.end();
    });
  }
  if (!open.empty() && !report.truncated) {
    facts.push_back(format("Its own goals never give {} a whole value.", namesInProse(open)));
  }
}

}  // namespace

NameList namesInMode(std::string_view mode, std::string_view word, const NameList& names) {
  NameList chosen;
  std::size_t index = 0;
  forEachWord(mode.substr(1, mode.size() - 2), [&](std::string_view each) {
    if (each == word && index < names.size()) chosen.push_back(names[index]);
    ++index;
  });
  return chosen;
}

NameList factsOfRelation(const RelationReport& report) {
  if (alwaysFails(report))
    return {"It always fails: the goals of each clause contradict each other."};
  const NameList& parameters = report.target.parameters;
  NameList facts;
  if (!report.uses.empty()) {
    facts.push_back(format("It needs {} to be known, for a `project`.", namesInProse(report.uses)));
  }
  bool toldDefines = report.defines.empty();
  for (std::size_t index = 0; index < std::min(report.modes.size(), mostDirectionsTold); ++index) {
    const analysis::ModeReport& mode = report.modes[index];
    const NameList given = namesInMode(mode.mode, "in", parameters);
    if (given.size() == parameters.size() && !isWorthTellingOfChecks(mode, report)) continue;
    toldDefines |= given == report.uses;
    facts.push_back(directionInProse(mode, parameters));
  }
  if (!toldDefines) {
    facts.push_back(format("Every answer gives {} a value.", namesInProse(report.defines)));
  }
  addIncompleteness(report, facts);
  return facts;
}

NameList factsOfUnfinishedQuery(const RelationReport& report) {
  NameList facts;
  if (!report.defines.empty()) {
    facts.push_back(format("Every answer gives {} a value.", namesInProse(report.defines)));
  }
  if (!report.modes.empty() && report.modes.front().termination == Termination::Terminates) {
    facts.emplace_back("The search for all answers is sure to end.");
  }
  return facts;
}

}  // namespace relata::workspace
