#include <algorithm>
#include <utility>

#include "analysis/reports/wording.h"
#include "base/text.h"
#include "expand/builtins/prelude.h"
#include "rules/flow/failures.h"
#include "rules/flow/plain_data.h"
#include "rules/list.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// What a call's relation accepts in the places where it is choosy; empty when there are none.
std::string acceptedBy(const analysis::Summaries& summaries, relations::RelationId callee) {
  std::vector<std::string> places;
  for (relations::VariableId i = 0; i < summaries[callee].writtenCount; ++i) {
    const std::string shape = analysis::shapeText(summaries, callee, i);
    if (shape.empty()) continue;
    places.push_back(summaries[callee].origin == Origin::Bundled
                         ? format("argument {} is {}", i + 1, shape)
                         : format("{} is {}", inBackticks(summaries[callee].nameOf(i)), shape));
  }
  return join(places, "; ");
}

std::string causeOf(const Context& context, const ConflictIn& conflict) {
  std::vector<std::string> others;
  others.reserve(conflict.finding.goals.size());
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

/// Whether a call is of the arithmetic on lists of bits: the bundled one, or a copy of it.
bool takesNumerals(const Context& context, const GoalAt& goal) {
  if (goal->kind != relations::Goal::Kind::Call) return false;
  const relations::Relation& callee = analysis::summariesOf(
      context.analysis)[goal.relation->calleeOf(goal.relation->goals[goal.id])];
  const expand::PreludeEntry* entry =
      expand::findInPrelude(callee.name.text(), context.program.dialect, context.program.host);
  if (entry == nullptr || !entry->isArithmetic) return false;
  return callee.origin == Origin::Bundled ||
         std::ranges::any_of(context.program.topLevelNames, [&](const VisibleName& visible) {
           return visible.name == "build-num" && visible.binding->span.file == callee.span.file;
         });
}

/// The arguments of a call that are Scheme's numbers, where its relation has only lists.
std::vector<Span> plainNumbersIn(const Context& context, const GoalAt& goal) {
  const analysis::Shape& shape =
      analysis::summariesOf(context.analysis)
          .shapeOf(goal.relation->calleeOf(goal.relation->goals[goal.id]));
  std::vector<Span> numbers;
  const auto* call = goal->expr->as<core::Call>();
  for (std::size_t i = 0; call != nullptr && i < call->arguments.size(); ++i) {
    const auto* constant = call->arguments[i]->as<core::Constant>();
    if (constant == nullptr || constant->generated || constant->datum == nullptr ||
        constant->datum->kind != DatumKind::Integer) {
      continue;
    }
    // A carry is a bit. A numeral that some clause passes through unseen may be anything.
    if (shape.sortsOf(i) != sort::number) numbers.push_back(constant->span);
  }
  return numbers;
}

/// Ends the last message with how numerals are written, if the conflict is about that.
void adviseOnNumerals(Context& context, const ConflictIn& conflict) {
  Diagnostic& diagnostic = context.found.back();
  const relations::Relation& relation = analysis::summariesOf(context.analysis)[conflict.relation];
  const bool asksForNumber = std::ranges::any_of(conflict.finding.goals, [&](relations::GoalId id) {
    const BuiltinGoal* builtin = relation.goals[id].builtin;
    return builtin != nullptr && builtin->sorts == sort::number;
  });
  for (const relations::GoalId id : conflict.finding.goals) {
    const GoalAt goal = goalAt(context, conflict.relation, id);
    if (!takesNumerals(context, goal)) continue;
    const std::vector<Span> numbers = plainNumbersIn(context, goal);
    if (numbers.empty() && !asksForNumber) continue;
    diagnostic.message += "; its numerals are lists of bits, ";
    if (numbers.empty()) {
      diagnostic.message += "which `build-num` makes, so `numbero` never holds of one";
      return;
    }
    diagnostic.message +=
        format("so write {}", inBackticks(format("(build-num {})", numbers.front().text())));
    Fix fix{"Make numerals with `build-num`", {}};
    for (const Span& number : numbers) {
      fix.edits.push_back({number, format("(build-num {})", number.text())});
    }
    diagnostic.fixes.push_back(std::move(fix));
    return;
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
  const std::vector<bool> hasOwnTerms = relationsWithOwnTerms(context);
  for (const analysis::Findings::Tried& tried : analysis::findingsOf(context.analysis).modeChecks) {
    const relations::Relation& query = analysis::summariesOf(context.analysis)[tried.relation];
    const std::uint64_t most = tried.modeCheck->mostAnswers.value_or(query.expectedCount);
    if (most >= query.expectedCount || explained.contains(query.expr) ||
        hasOwnTerms[tried.relation])
      continue;
    if (!tried.modeCheck->deadEnd.empty()) {
      reportDeadEnd(context, tried);
    } else {
      context.report(
          query.nameSpan,
          format("this test expects {}, but its query has at most {}; a clause may be missing",
                 counted(query.expectedCount, "answer"), most));
    }
    // Another `run` may give its answers in a form of its own.
    if (!context.program.inexactDialect.empty()) context.found.back().severity = Severity::Hint;
  }
}

void checkAlwaysFails(Context& context) {
  for (const ConflictIn* conflict : conflictsToReport(context)) {
    if (conflict->finding.cyclic) continue;
    reportConflict(
        context, *conflict,
        format("{} always fails: {}", deadPartOf(context, *conflict), causeOf(context, *conflict)));
    noteCallees(context, *conflict);
    adviseOnNumerals(context, *conflict);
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
That is a hint unless the miniKanren is one that Relata reproduces exactly.

Failure that seems to be meant is left alone: a clause with `fail` or `(== 'no 'yes)` in it,
a test that expects `()`,
a query whose answers other code examines, a query followed by a comment such as `; => ()`, and a
clause that only later goals rule out.

Under a miniKanren with a unifier of its own, the rule speaks only of relations whose terms are pairs
and atoms that the implementation never mentions.

The unsafe fix wraps `build-num` around plain numbers that are given to `pluso` and its kin.
)",
    .bad = R"(
(defrel (lighto colour)
  (conde ((== colour 'red)) ((== colour 'green))))

(defrel (driveo state)
  (lighto 'blue)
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
