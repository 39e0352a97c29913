#include "analysis/symbolic/commits.h"

#include <algorithm>

namespace relata::analysis {
namespace {

/// How many goals after a choice are looked at.
constexpr std::size_t mostLaterGoals = 64;

/// The variable that a unification gives a constant or a structure, or `none`.
VariableId assignedBy(const Relation& relation, const Goal& goal) {
  if (goal.kind != Goal::Kind::Unify) return none;
  const relations::Term& one = relation.terms[relation.termsOf(goal)[0]];
  const relations::Term& other = relation.terms[relation.termsOf(goal)[1]];
  const bool first = one.kind == relations::Term::Kind::Variable;
  if (first == (other.kind == relations::Term::Kind::Variable)) return none;
  return first ? one.first : other.first;
}

/// The variables that a goal may be the first to give a value.
std::vector<VariableId> definedBy(const Relation& relation, GoalId id) {
  const Goal& goal = relation.goals[id];
  if (goal.source == Goal::Source::Member && goal.children.count != 0) {
    return {assignedBy(relation, relation.goals[id + 2])};
  }
  if (goal.kind != Goal::Kind::Call) return {assignedBy(relation, goal)};
  std::vector<VariableId> passed;
  for (const TermId argument : relation.termsOf(goal)) {
    const relations::Term& term = relation.terms[argument];
    // A parameter that a relation asks about and then passes on is an input.
    if (term.kind == relations::Term::Kind::Variable &&
        (relation.isQuery() || term.first >= relation.parameterCount)) {
      passed.push_back(term.first);
    }
  }
  return passed;
}

/// The variables in the questions whose answers decide what a choice does.
std::vector<VariableId> askedBy(const Relation& relation, const Goal& choice) {
  std::vector<VariableId> asked;
  std::span<const GoalId> clauses = relation.childrenOf(choice);
  if (!choice.once && !clauses.empty()) clauses = clauses.first(clauses.size() - 1);
  for (const GoalId clause : clauses) {
    const std::vector<VariableId> variables =
        relation.variablesIn(relation.childrenOf(relation.goals[clause]).front());
    asked.insert(asked.end(), variables.begin(), variables.end());
  }
  return asked;
}

/// By variable, the first goal that mentions it.
std::vector<GoalId> firstMentionsIn(const Relation& relation) {
  std::vector<GoalId> first(relation.variables.size(), none);
  for (GoalId id = 0; id < relation.goals.size(); ++id) {
    for (const TermId term : relation.termsOf(relation.goals[id])) {
      relation.forEachVariable(term,
                               [&](VariableId each) { first[each] = std::min(first[each], id); });
    }
  }
  return first;
}

void addLaterDefiners(const Relation& relation, GoalId choice,
                      const std::vector<GoalId>& firstMentions, std::vector<EarlyCommit>& found) {
  const std::vector<VariableId> asked = askedBy(relation, relation.goals[choice]);
  std::size_t seen = 0;
  GoalId inner = choice;
  for (GoalId outer = relation.goals[choice].parent;
       outer != none && relation.goals[outer].kind == Goal::Kind::And;
       inner = outer, outer = relation.goals[outer].parent) {
    for (GoalId later = relation.goals[inner].end; later < relation.goals[outer].end;
         later = relation.goals[later].end) {
      if (++seen > mostLaterGoals) return;
      for (const VariableId variable : definedBy(relation, later)) {
        if (std::find(asked.begin(), asked.end(), variable) != asked.end() &&
            firstMentions[variable] > choice) {
          found.push_back({choice, variable, later});
        }
      }
    }
  }
}

}  // namespace

std::vector<EarlyCommit> findEarlyCommits(const Relation& relation) {
  std::vector<EarlyCommit> found;
  std::vector<GoalId> firstMentions;
  for (GoalId id = 0; id < relation.goals.size(); ++id) {
    if (relation.goals[id].kind != Goal::Kind::Commit) continue;
    if (firstMentions.empty()) firstMentions = firstMentionsIn(relation);
    addLaterDefiners(relation, id, firstMentions, found);
  }
  return found;
}

}  // namespace relata::analysis
