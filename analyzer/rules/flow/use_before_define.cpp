#include <algorithm>

#include "base/text.h"
#include "rules/flow/instantiation.h"
#include "rules/flow/reordering.h"
#include "rules/list.h"

namespace relata::rules {
namespace {

void checkUseBeforeDefine(Context& context) {
  for (InstantiationError& uninstantiated :
       uninstantiatedUses(context, analysis::UninstantiatedUse::Cause::Late)) {
    const std::vector<GoalAt> definer =
        goalsOn(context, uninstantiated.modeCheck->relation, uninstantiated.use->definer);
    // The two goals are out of order in the relation where their paths part.
    std::size_t fork = 0;
    while (fork + 1 < std::min(definer.size(), uninstantiated.goals.size()) &&
           definer[fork].id == uninstantiated.goals[fork].id)
      ++fork;
    const GoalAt early = uninstantiated.goals[fork];
    const GoalAt outermost = uninstantiated.goals.front();
    const bool isHere = isInEntry(context, early->span);
    if (isHere)
      uninstantiated.goals.erase(uninstantiated.goals.begin(),
                                 uninstantiated.goals.begin() + static_cast<std::ptrdiff_t>(fork));
    Diagnostic& diagnostic =
        uninstantiated.report(context, format("{} before {} defines it; put the definition first",
                                              uninstantiated.need(), definer[fork].text()));
    diagnostic.notes.push_back({definer[fork]->span, "defined here, too late"});
    if (isHere && fork > 0)
      diagnostic.notes.push_back({outermost->span, "this call leaves the value to that goal"});
    offerToMoveAfter(context, early, definer[fork], diagnostic);
  }
}

}  // namespace

const Rule useBeforeDefineRule = {
    .name = "use-before-define",
    .severity = Severity::Error,
    .summary = "A value is used before the goal that defines it.",
    .explanation = R"(
Unifications and constraints work in any order, but `project` takes the value that a variable has
when it runs. If a later goal supplies it, Scheme gets the logic variable itself and raises an error.

The unsafe fix moves the use after the definition.
)",
    .bad = R"(
(run* (area)
  (fresh (side)
    (project (side) (== area (* side side)))
    (== side 3)))
)",
    .good = R"(
(run* (area)
  (fresh (side)
    (== side 3)
    (project (side) (== area (* side side)))))
)",
    .check = checkUseBeforeDefine,
};

}  // namespace relata::rules
