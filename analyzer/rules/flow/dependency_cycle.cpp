#include <algorithm>
#include <utility>

#include "base/text.h"
#include "rules/flow/instantiation.h"
#include "rules/list.h"

namespace relata::rules {
namespace {

void checkDependencyCycle(Context& context) {
  for (const InstantiationError& uninstantiated :
       uninstantiatedUses(context, analysis::UninstantiatedUse::Cause::Cycle)) {
    std::vector<std::vector<GoalAt>> goals;
    std::vector<std::string> needs;
    for (const analysis::Use& use : uninstantiated.use->cycle) {
      goals.push_back(goalsOn(context, uninstantiated.modeCheck->relation, use.path));
      needs.push_back(variablesOf(*goals.back().back().relation, use));
    }
    const bool isDirect =
        std::all_of(goals.begin(), goals.end(), [](const auto& path) { return path.size() == 1; });
    std::vector<std::string> links;
    std::vector<Note> notes;
    for (std::size_t i = 0; i < goals.size(); ++i) {
      const std::size_t next = (i + 1) % goals.size();
      const std::size_t previous = (i + goals.size() - 1) % goals.size();
      if (isDirect) {
        links.push_back(format("{} needs {}", needs[previous], needs[i]));
        notes.push_back({goals[i].front()->span, format("this needs {} before it can define {}",
                                                        needs[i], needs[previous])});
      } else {
        links.push_back(format("{} needs {}", goals[i].front().text(), goals[next].front().text()));
        notes.push_back(
            {goals[i].front()->span, format("this waits for {}", goals[next].front().text())});
      }
    }
    context
        .report(uninstantiated.goals.front()->span,
                format("these goals wait for each other: {}; define one of the values another way",
                       inWords(links)))
        .notes = std::move(notes);
  }
}

}  // namespace

const Rule dependencyCycleRule = {
    .name = "dependency-cycle",
    .severity = Severity::Error,
    .summary = "Goals that wait for each other.",
    .explanation = R"(
Each `project` on the cycle computes with a value that only the next one defines, so no order of the
goals can run. The notes give the cycle edge by edge. A cycle is no fault when some other goal
defines one of its variables.
)",
    .bad = R"(
(run* (age year)
  (project (year) (== age (- 2030 year)))
  (project (age) (== year (- 2030 age))))
)",
    .good = R"(
(run* (age year)
  (== year 1990)
  (project (year) (== age (- 2030 year)))
  (project (age) (== year (- 2030 age))))
)",
    .check = checkDependencyCycle,
};

}  // namespace relata::rules
