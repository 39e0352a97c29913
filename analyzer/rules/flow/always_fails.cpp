#include <algorithm>
#include <utility>

#include "analysis/reports/wording.h"
#include "base/text.h"
#include "rules/flow/failures.h"
#include "rules/flow/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// What a call's relation accepts in the places where it is choosy; empty when there are none.
std::string acceptedBy(const analysis::Summaries& summaries, relations::RelationId callee) {
  std::vector<std::string> places;
  for (relations::VariableId i = 0; i < summaries[callee].writtenCount; ++i) {
    const std::string shape = analysis::shapeText(summaries, callee, i);
    if (!shape.empty())
      places.push_back(format("{} is {}", inBackticks(summaries[callee].nameOf(i)), shape));
  }
  return join(places, "; ");
}

std::string causeOf(const Context& context, const ConflictIn& conflict) {
  std::vector<std::string> others;
  for (const relations::GoalId id : conflict.finding.goals)
    others.push_back(goalAt(context, conflict.relation, id).text());
  const std::string text = std::move(others.back());
  others.pop_back();
  std::erase(others, text);
  const GoalAt last = goalAt(context, conflict.relation, conflict.finding.goals.back());
  if (last->kind == relations::Goal::Kind::Call) {
    const relations::Relation& callee = analysis::summariesOf(
        context.analysis)[last.relation->calleeOf(last.relation->goals[last.id])];
    return format("no clause of {} matches {}{}", titleOf(callee), text,
                  others.empty() ? "" : " after " + inWords(others));
  }
  return others.empty() ? text + " can never hold"
                        : format("{} contradicts {}", text, inWords(others));
}

void noteCallees(Context& context, const ConflictIn& conflict) {
  const analysis::Summaries& summaries = analysis::summariesOf(context.analysis);
  const relations::Relation& relation = summaries[conflict.relation];
  for (const relations::GoalId id : conflict.finding.goals) {
    if (relation.goals[id].kind != relations::Goal::Kind::Call) continue;
    const relations::RelationId callee = relation.calleeOf(relation.goals[id]);
    const std::string accepted = acceptedBy(summaries, callee);
    if (accepted.empty()) continue;
    const bool isBundled = summaries[callee].origin == Origin::Bundled;
    context.found.back().notes.push_back(
        {isBundled ? relation.goals[id].span : summaries[callee].nameSpan,
         format("in every answer of {}, {}", titleOf(summaries[callee]), accepted)});
  }
}

void reportDeadEnd(Context& context, const analysis::Findings::Tried& tried) {
  const std::vector<GoalAt> goals = goalsOn(context, tried.relation, tried.modeCheck->deadEnd);
  const auto isTheUsers = [](const GoalAt& goal) {
    return goal.relation->origin != Origin::Bundled;
  };
  const GoalAt& last = *std::find_if(goals.rbegin(), goals.rend(), isTheUsers);
  const bool isElsewhere = last.relation != goals.front().relation;
  Diagnostic& diagnostic =
      context.report(goals.front()->span,
                     format("this test expects answers, but its query has none: every branch "
                            "fails, the longest at {}{}",
                            last.text(), isElsewhere ? " in " + titleOf(*last.relation) : ""));
  if (isElsewhere) diagnostic.notes.push_back({last->span, "the longest branch fails here"});
}

void reportTestsShortOfAnswers(Context& context) {
  const std::set<const core::Expr*> explained = brokenRelations(context);
  for (const analysis::Findings::Tried& tried : analysis::findingsOf(context.analysis).modeChecks) {
    const relations::Relation& query = analysis::summariesOf(context.analysis)[tried.relation];
    const std::uint64_t most = tried.modeCheck->mostAnswers.value_or(query.expectedCount);
    if (most >= query.expectedCount || explained.contains(query.expr)) continue;
    if (!tried.modeCheck->deadEnd.empty()) {
      reportDeadEnd(context, tried);
    } else {
      context.report(
          query.nameSpan,
          format("this test expects {}, but its query has at most {}; a clause may be missing",
                 counted(query.expectedCount, "answer"), most));
    }
  }
}

void checkAlwaysFails(Context& context) {
  for (const ConflictIn* conflict : conflictsToReport(context)) {
    if (conflict->finding.cyclic) continue;
    reportConflict(
        context, *conflict,
        format("{} always fails: {}", deadPartOf(context, *conflict), causeOf(context, *conflict)));
    noteCallees(context, *conflict);
  }
  reportTestsShortOfAnswers(context);
}

}  // namespace

const Rule alwaysFailsRule = {
    .name = "always-fails",
    .severity = Severity::Warning,
    .summary = "Goals that contradict each other, or a call that no clause can match.",
    .explanation = R"(
A clause, a relation or a query can never give an answer. The diagnostic names a set of goals in
conflict from which none can be left out. A call takes part through the shapes of its relation's
answers, so a misspelt tag is found, and so is `numbero` on a numeral that is a list. A test is
reported as well when a short search shows that its query has fewer answers than it expects.

Failure that seems to be meant is left alone: a clause with `fail` in it, a test that expects `()`,
a query whose answers other code examines, a query followed by a comment such as `; => ()`, and a
clause that only later goals rule out.
)",
    .bad = R"(
(defrel (lighto colour)
  (conde ((== colour 'red)) ((== colour 'green))))

(defrel (driveo state)
  (lighto 'geen)
  (== state 'moving))
)",
    .good = R"(
(defrel (lighto colour)
  (conde ((== colour 'red)) ((== colour 'green))))

(defrel (driveo state)
  (lighto 'green)
  (== state 'moving))
)",
    .check = checkAlwaysFails,
};

}  // namespace relata::rules
