#include "analysis/types/extraction.h"

#include <map>
#include <utility>

#include "analysis/types/checking.h"
#include "analysis/types/naming.h"
#include "analysis/types/tags.h"

namespace relata::analysis::types {
namespace {

/// The class of each pattern. A term in `=/=` stands where the variable on the other side does.
std::vector<ClassId> classesOfPatterns(const Patterns& patterns, const Typing& typing) {
  std::vector<ClassId> found;
  found.reserve(patterns.patterns.size());
  for (PatternId id = 0; id < patterns.patterns.size(); ++id) {
    const bool isPlaced = typing.placements[id].in != none || !patterns[id].isVariable();
    found.push_back(isPlaced ? typing.placements[id].in : patterns[id].first);
  }
  for (const Statement& statement : patterns.statements) {
    for (std::uint32_t side = 0; statement.kind == Statement::Kind::Differ && side < 2; ++side) {
      const Pattern& variable = patterns[statement.first + side];
      const PatternId other = statement.first + 1 - side;
      if (!variable.isVariable() || patterns[other].isVariable()) continue;
      found[other] = variable.first;
      if (patterns.startsWithSymbol(patterns[other])) found[patterns[other].first] = variable.first;
    }
  }
  return found;
}

/// A copy of a generic signature can take in more than the signature says, as a call of `appendo`
/// with an improper list does. Puts `any` where declaring the inferred type would be refused.
void widenUntilAccepted(const Patterns& patterns, const Inference& inference, Types& types) {
  constexpr int mostRounds = 12;
  std::map<RelationId, Signature> all;
  for (RelationId id = 0; id < types.signatures.size(); ++id) {
    const relations::Relation& relation = patterns.model[id];
    if (relation.name && relation.origin != Origin::Bundled && !relation.isCopy) {
      all.emplace(id, types.signatures[id]);
    }
  }
  const auto isInferred = [&](Declarer by) {
    return by.relation != none && !types.signatures[by.relation].declaration;
  };
  for (int round = 0; round < mostRounds; ++round) {
    bool changed = false;
    for (const Mismatch& mismatch : checkSignatures(patterns, types.grammar, all).mismatches) {
      Declarer by = mismatch.expectedBy;
      if (isInferred(mismatch.foundBy) &&
          (!isInferred(by) ||
           inference.schemes[mismatch.foundBy.relation].isGeneric(mismatch.foundBy.parameter))) {
        by = mismatch.foundBy;
      }
      if (!isInferred(by)) continue;
      all[by.relation].parameters[by.parameter] = anyType;
      types.signatures[by.relation].parameters[by.parameter] = anyType;
      changed = true;
    }
    if (!changed) return;
  }
}

}  // namespace

Types inferTypes(const Program& program, const Summaries& summaries) {
  const relations::Model& model = summaries.model();
  const Patterns patterns(model);
  const Declared declared = readDeclared(program, model);
  Inference inference(patterns, summaries.components(), Reading::Types, &declared);
  inference.addQueries();

  Types types;
  types.grammar = declared.grammar;
  GrammarBuilder builder(patterns, inference.typing.classes, types.grammar);
  types.signatures.resize(model.relations.size());
  for (RelationId id = 0; id < model.relations.size(); ++id) {
    const relations::Relation& relation = model[id];
    const auto written = declared.signatures.find(id);
    if (written != declared.signatures.end()) types.signatures[id] = written->second;
    std::vector<TypeId>& parameters = types.signatures[id].parameters;
    for (VariableId i = 0; i < relation.variables.size(); ++i) {
      const core::Binding& variable = *relation.variables[i].binding;
      const ClassId place = patterns.variableOf(id, i);
      const bool isParameter = i < relation.writtenCount;
      if (isParameter && i == parameters.size()) parameters.push_back(builder.typeOf(place));
      // One that is taken from around a relation has its type where it is bound.
      if (!isParameter && i < relation.parameterCount) continue;
      types.variables.try_emplace(variable.id, isParameter ? parameters[i] : builder.typeOf(place));
      if (variable.generated) continue;
      builder.suggestName(place, variable.name.text(),
                          isParameter && !relation.isQuery() && relation.origin != Origin::Bundled);
    }
  }

  std::vector<TypeId> typeAt(patterns.patterns.size(), none);
  if (!declared.signatures.empty()) {
    typeAt = checkSignatures(patterns, declared.grammar, declared.signatures).expected;
  }
  const std::vector<ClassId> places = classesOfPatterns(patterns, inference.typing);
  for (PatternId id = 0; id < patterns.patterns.size(); ++id) {
    const Pattern& pattern = patterns[id];
    if (typeAt[id] == none || typeAt[id] == anyType) {
      typeAt[id] = places[id] != none ? builder.typeOf(places[id]) : anyType;
    }
    if (pattern.span && !pattern.span.isBundled())
      types.terms.push_back({pattern.span, typeAt[id]});
  }
  builder.finish();
  widenUntilAccepted(patterns, inference, types);
  types.tags = findTags(patterns, summaries.components(), declared, typeAt);
  return types;
}

}  // namespace relata::analysis::types
