#include "rules/flow/failures.h"

#include <algorithm>

#include <utility>

#include "base/text.h"
#include "rules/flow/plain_data.h"

namespace relata::rules {
namespace {

/// Calls on the relation's own cycle do not count.
bool callsAnyOf(const Context& context, const ConflictIn& conflict,
                const std::set<const core::Expr*>& relations) {
  const analysis::Summaries& summaries = analysis::summariesOf(context.analysis);
  const relations::Relation& relation = summaries[conflict.relation];
  for (const relations::GoalId id : conflict.finding.goals) {
    for (const relations::Goal& goal : relation.subtree(id)) {
      if (goal.kind != relations::Goal::Kind::Call) continue;
      const relations::RelationId callee = relation.calleeOf(goal);
      if (!summaries.components().together(conflict.relation, callee) &&
          relations.contains(summaries[callee].expr))
        return true;
    }
  }
  return false;
}

/// A macro that fills in constants makes dead clauses as a matter of course.
bool isFromTemplate(const relations::Relation& relation, const analysis::Conflict& conflict) {
  const relations::Goal& dead = relation.goals[conflict.dead];
  return conflict.dead != 0 && dead.expr->generated && dead.span == dead.expr->span;
}

/// Whether a comment gives the empty list as a result, as `; => '()` does.
bool showsNoAnswers(std::string_view comment) {
  comment.remove_prefix(std::min(comment.find_first_not_of(";#|=->'` \t"), comment.size()));
  return comment.starts_with("()");
}

}  // namespace

std::set<const core::Expr*> brokenRelations(const Context& context) {
  const analysis::Summaries& summaries = analysis::summariesOf(context.analysis);
  const analysis::Findings& findings = analysis::findingsOf(context.analysis);
  std::set<const core::Expr*> broken;
  for (const ConflictIn& conflict : findings.conflicts)
    broken.insert(summaries[conflict.relation].expr);
  for (const auto* cycles : {&findings.unguarded, &findings.baseless}) {
    for (const analysis::CallCycle& cycle : *cycles) {
      for (const analysis::CallSite& call : cycle) broken.insert(summaries[call.caller].expr);
    }
  }
  const analysis::Components& components = summaries.components();
  for (std::uint32_t component = 0; !broken.empty() && component < components.count();
       ++component) {
    for (const relations::RelationId id : components.members(component)) {
      for (const relations::RelationId callee : summaries[id].callees) {
        if (broken.contains(summaries[callee].expr)) broken.insert(summaries[id].expr);
      }
    }
  }
  return broken;
}

std::vector<const ConflictIn*> conflictsToReport(const Context& context) {
  const std::set<const core::Expr*> broken = brokenRelations(context);
  const std::vector<bool> hasOwnTerms = relationsWithOwnTerms(context);
  std::vector<const ConflictIn*> found;
  for (const ConflictIn& conflict : analysis::findingsOf(context.analysis).conflicts) {
    const relations::Relation& relation =
        analysis::summariesOf(context.analysis)[conflict.relation];
    // Another unifier may have no occurs check.
    if (hasOwnTerms[conflict.relation] ||
        (conflict.finding.cyclic && context.program.implementation.hasOwnUnifier)) {
      continue;
    }
    if (callsAnyOf(context, conflict, broken) || isFromTemplate(relation, conflict.finding))
      continue;
    const bool isShown = relation.isQuery() && relation.purpose == relations::Purpose::Shown;
    if (isShown && hasResultComment(context, relation, showsNoAnswers)) continue;
    // Without the occurs check, a test that makes a cyclic term may well pass.
    const bool mayPass = conflict.finding.cyclic && !traitsOf(context.program.dialect).checksOccurs;
    if (isShown || !relation.isQuery() || !mayPass) found.push_back(&conflict);
  }
  return found;
}

std::string deadPartOf(const Context& context, const ConflictIn& conflict) {
  const GoalAt dead = goalAt(context, conflict.relation, conflict.finding.dead);
  if (dead.id == 0) return titleOf(*dead.relation);
  return dead->expr->kind == core::Kind::If ? "this branch" : "this clause";
}

void reportConflict(Context& context, const ConflictIn& conflict, std::string message) {
  const std::vector<relations::GoalId>& goals = conflict.finding.goals;
  const GoalAt last = goalAt(context, conflict.relation, goals.back());
  Diagnostic& diagnostic = context.report(last->span, std::move(message));
  constexpr std::size_t mostNotes = 10;
  for (std::size_t i = 0; i + 1 < std::min(goals.size(), mostNotes); ++i) {
    const Span& span = last.relation->goals[goals[i]].span;
    if (span != last->span) diagnostic.notes.push_back({span, "this goal takes part"});
  }
}

}  // namespace relata::rules
