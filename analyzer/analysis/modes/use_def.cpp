#include "analysis/modes/use_def.h"

#include <algorithm>

namespace relata::analysis {
namespace {

void addVariables(const Relation& relation, TermId term, std::vector<VariableId>& variables) {
  relation.forEachVariable(term, [&](VariableId variable) { variables.push_back(variable); });
}

/// A term can define its variables, except those that host code reads.
void addDefinable(const Relation& relation, TermId id, UseDef& useDef) {
  for (; relation.terms[id].kind == relations::Term::Kind::Pair; id = relation.terms[id].second) {
    addDefinable(relation, relation.terms[id].first, useDef);
  }
  const bool isHost = relation.terms[id].kind == relations::Term::Kind::Host;
  addVariables(relation, id, isHost ? useDef.uses : useDef.defines);
}

void addUnificationUseDef(const Relation& relation, TermId side, TermId other, UseDef& useDef) {
  UseDef opposite;
  addDefinable(relation, other, opposite);
  addDefinable(relation, side, useDef);
  if (!opposite.defines.empty()) addVariables(relation, side, useDef.uses);
}

void addCallUseDef(Groundness& groundness, const Relation& relation, const Goal& call,
                   UseDef& useDef) {
  const RelationId callee = relation.calleeOf(call);
  const std::span<const TermId> arguments = relation.termsOf(call);
  const Mode always = groundness.after(callee, 0);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (hasBit(groundness.after(callee, allBits(arguments.size()) & ~bitOf(i)), i)) {
      addDefinable(relation, arguments[i], useDef);
    }
    if (!hasBit(always, i)) addVariables(relation, arguments[i], useDef.uses);
  }
}

void makeSet(std::vector<VariableId>& variables) {
  std::sort(variables.begin(), variables.end());
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
}

}  // namespace

UseDef useDefOf(Groundness& groundness, const Relation& relation, const Goal& goal) {
  UseDef useDef;
  const std::span<const TermId> terms = relation.termsOf(goal);
  if (goal.kind == Goal::Kind::Unify) {
    addUnificationUseDef(relation, terms[0], terms[1], useDef);
    addUnificationUseDef(relation, terms[1], terms[0], useDef);
  } else if (goal.kind == Goal::Kind::Call) {
    addCallUseDef(groundness, relation, goal, useDef);
  } else {
    for (const TermId term : terms) addVariables(relation, term, useDef.uses);
    if (goal.kind == Goal::Kind::Opaque) useDef.defines = useDef.uses;
  }
  makeSet(useDef.uses);
  makeSet(useDef.defines);
  return useDef;
}

}  // namespace relata::analysis
