#include "base/text.h"
#include "rules/flow/failures.h"
#include "rules/list.h"

namespace relata::rules {
namespace {

void checkCyclicTerm(Context& context) {
  for (const ConflictIn* conflict : conflictsToReport(context)) {
    if (!conflict->finding.cyclic) continue;
    std::vector<std::string> goals;
    goals.reserve(conflict->finding.goals.size());
    for (const relations::GoalId id : conflict->finding.goals)
      goals.push_back(goalAt(context, conflict->relation, id).text());
    const bool isChecked = traitsOf(context.program.dialect).checksOccurs;
    const std::string outcome = isChecked ? deadPartOf(context, *conflict) + " always fails"
                                          : "walking or printing it never ends";
    reportConflict(context, *conflict,
                   format("{} {} a term contain itself, so {}; use a fresh variable for the part",
                          inWords(goals), goals.size() > 1 ? "make" : "makes", outcome));
  }
}

}  // namespace

const Rule cyclicTermRule = {
    .name = "cyclic-term",
    .severity = Severity::Warning,
    .summary = "A term that would have to contain itself.",
    .explanation = R"(
The occurs check makes such a unification fail, in silence. The first edition's `==` has no such
check, and builds a term that cannot be printed. The usual cause is one name for both a list and its
tail. The rule keeps silent where `always-fails` does, and in the first edition's tests.
)",
    .bad = R"(
(defrel (resto items rest)
  (fresh (head)
    (== items `(,head . ,items))
    (== rest items)))
)",
    .good = R"(
(defrel (resto items rest)
  (fresh (head)
    (== items `(,head . ,rest))))
)",
    .check = checkCyclicTerm,
};

}  // namespace relata::rules
