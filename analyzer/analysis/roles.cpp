#include "analysis/roles.h"

#include <algorithm>

namespace relata::analysis {
namespace {

void addVariables(const Relation& relation, TermId term, std::vector<VariableId>& variables) {
  relation.forEachVariable(term, [&](VariableId variable) { variables.push_back(variable); });
}

/// A term can define its variables, except those that host code reads.
void addDefinable(const Relation& relation, TermId id, Roles& roles) {
  for (; relation.terms[id].kind == relations::Term::Kind::Pair; id = relation.terms[id].second) {
    addDefinable(relation, relation.terms[id].first, roles);
  }
  const bool isHost = relation.terms[id].kind == relations::Term::Kind::Host;
  addVariables(relation, id, isHost ? roles.uses : roles.defines);
}

void addUnificationRoles(const Relation& relation, TermId side, TermId other, Roles& roles) {
  Roles opposite;
  addDefinable(relation, other, opposite);
  addDefinable(relation, side, roles);
  if (!opposite.defines.empty()) addVariables(relation, side, roles.uses);
}

void addCallRoles(Groundness& groundness, const Relation& relation, const Goal& call,
                  Roles& roles) {
  const RelationId callee = relation.calleeOf(call);
  const std::span<const TermId> arguments = relation.termsOf(call);
  const Mode always = groundness.after(callee, 0);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (hasBit(groundness.after(callee, allBits(arguments.size()) & ~bitOf(i)), i)) {
      addDefinable(relation, arguments[i], roles);
    }
    if (!hasBit(always, i)) addVariables(relation, arguments[i], roles.uses);
  }
}

void makeSet(std::vector<VariableId>& variables) {
  std::sort(variables.begin(), variables.end());
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
}

}  // namespace

Roles rolesOf(Groundness& groundness, const Relation& relation, const Goal& goal) {
  Roles roles;
  const std::span<const TermId> terms = relation.termsOf(goal);
  if (goal.kind == Goal::Kind::Unify) {
    addUnificationRoles(relation, terms[0], terms[1], roles);
    addUnificationRoles(relation, terms[1], terms[0], roles);
  } else if (goal.kind == Goal::Kind::Call) {
    addCallRoles(groundness, relation, goal, roles);
  } else {
    for (const TermId term : terms) addVariables(relation, term, roles.uses);
    if (goal.kind == Goal::Kind::Opaque) roles.defines = roles.uses;
  }
  makeSet(roles.uses);
  makeSet(roles.defines);
  return roles;
}

}  // namespace relata::analysis
