#include "analysis/types/inference.h"

#include <algorithm>

namespace relata::analysis::types {
namespace {

/// A type with more classes and forms than this is shared, which bounds the cost of a call.
constexpr std::size_t largestScheme = 48;

}  // namespace

Inference::Inference(const Patterns& patterns, const Components& components, Reading reading,
                     const Declared* declared)
    : typing(patterns, reading),
      schemes(patterns.model.relations.size()),
      patterns_(patterns),
      reading_(reading) {
  typing.placements.resize(patterns.patterns.size());
  if (declared != nullptr) seed(*declared);
  for (std::uint32_t component = 0; component < components.count(); ++component) {
    const std::span<const RelationId> members = components.members(component);
    if (patterns.model[members.front()].isQuery()) continue;
    for (const RelationId id : members) {
      for (const StatementId each : patterns.statementsOf(id)) apply(patterns.statements[each]);
    }
    typing.readData();
    generalize(members);
  }
}

void Inference::apply(const Statement& statement) {
  static const Scheme noCallee;
  typing.apply(statement, statement.callee != none ? schemes[statement.callee] : noCallee);
}

void Inference::addQueries() {
  if (reading_ == Reading::Types) typing.keepTypesApart();
  for (RelationId id = 0; id < patterns_.model.relations.size(); ++id) {
    const relations::Relation& query = patterns_.model[id];
    if (!query.isQuery() || (reading_ == Reading::Types && !isMeantToSucceed(query))) continue;
    // The calls give the variables their types, which then say how to read the rest.
    for (const bool isCall : {true, false}) {
      for (const StatementId each : patterns_.statementsOf(id)) {
        const Statement& statement = patterns_.statements[each];
        if ((statement.kind == Statement::Kind::Call) == isCall) apply(statement);
      }
      typing.readData();
    }
  }
}

void Inference::seed(const Declared& declared) {
  Classes& classes = typing.classes;
  const Grammar& grammar = declared.grammar;
  firstDeclared_ = classes.size();
  for (TypeId type = 0; type < grammar.size(); ++type) classes.add();
  for (TypeId type = anyType + 1; type < grammar.size(); ++type) {
    for (const Constructor* constructor : alternativesOf(grammar, type)) {
      seedConstructor(firstDeclared_ + type, *constructor, grammar);
    }
    classes.declare(firstDeclared_ + type, type);
  }
  classes.declare(firstDeclared_, anyType);
  for (TypeId type = 0; type < grammar.size(); ++type) classes.share(firstDeclared_ + type);
  for (const auto& [id, signature] : declared.signatures) {
    for (VariableId i = 0; i < signature.parameters.size(); ++i) {
      classes.join(patterns_.variableOf(id, i), firstDeclared_ + signature.parameters[i]);
    }
  }
}

/// Of two lists without a tag, the first gives the types of the items that both have.
void Inference::seedConstructor(ClassId in, const Constructor& constructor,
                                const Grammar& grammar) {
  Classes& classes = typing.classes;
  const auto setPart = [&](ClassId part, TypeId type) {
    if (type == anyType || classes.find(part) != part || classes.isKnown(part)) return;
    // The declared class must be the one that is kept, even while its own forms are to come.
    const TypeId known = classes.declaredType(firstDeclared_ + type);
    classes.declare(firstDeclared_ + type, type);
    classes.join(part, firstDeclared_ + type);
    classes.declare(firstDeclared_ + type, known);
  };
  if (constructor.kind != Constructor::Kind::List) {
    const FormKey atom{
        .value = constructor.value, .kind = FormKey::Kind::Atom, .sorts = constructor.sorts};
    const bool isAtom = constructor.kind == Constructor::Kind::Atom;
    classes.require(in, isAtom ? atom : FormKey::ofSort(sortsOfBuiltin(constructor.tail)), none);
    return;
  }
  std::vector<TypeId> parts = constructor.fields;
  if (constructor.tail != none) parts.push_back(constructor.tail);
  if (constructor.tag) {
    const FormId form = classes.require(in,
                                        {.value = static_cast<std::int64_t>(constructor.tag.hash()),
                                         .parts = static_cast<std::uint16_t>(parts.size()),
                                         .kind = FormKey::Kind::Tagged,
                                         .dotted = constructor.tail != none},
                                        none);
    for (std::uint32_t i = 0; form != none && i < classes[form].key.parts; ++i) {
      setPart(classes[form].parts + i, parts[i]);
    }
    return;
  }
  const ClassId whole = in;
  for (const TypeId field : constructor.fields) {
    if (in != whole && classes.find(in) < firstDeclared_ + grammar.size()) return;
    const FormId pair = classes.require(in, FormKey::pair(), none);
    setPart(classes[pair].parts, field);
    in = classes[pair].parts + 1;
  }
  if (constructor.tail != none) return setPart(in, constructor.tail);
  if (classes.find(in) == in) classes.require(in, FormKey::emptyList(), none);
}

bool Inference::isCopiable(ClassId root) const {
  const Classes& classes = typing.classes;
  std::vector<ClassId> reached = {classes.find(root)};
  std::size_t size = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const ClassId id = reached[next];
    if (classes.isShared(id) || classes.hasSymbols(id)) return false;
    for (FormId form = classes.firstForm(id); form != none; form = classes[form].next) {
      if (++size + reached.size() > largestScheme) return false;
      for (std::uint16_t i = 0; i < classes[form].key.parts; ++i) {
        const ClassId part = classes.find(classes[form].parts + i);
        if (std::ranges::find(reached, part) == reached.end()) reached.push_back(part);
      }
    }
  }
  return true;
}

std::uint32_t Inference::copyInto(Scheme& scheme, std::vector<ClassId>& copied,
                                  ClassId root) const {
  const Classes& classes = typing.classes;
  root = classes.find(root);
  const auto node = static_cast<std::uint32_t>(std::ranges::find(copied, root) - copied.begin());
  if (node < copied.size()) return node;
  copied.push_back(root);
  scheme.nodes.emplace_back();
  for (FormId id = classes.firstForm(root); id != none; id = classes[id].next) {
    Form form = classes[id];
    form.parts = static_cast<std::uint32_t>(scheme.links.size());
    scheme.links.resize(scheme.links.size() + form.key.parts);
    for (std::uint16_t i = 0; i < form.key.parts; ++i) {
      const std::uint32_t part = copyInto(scheme, copied, classes[id].parts + i);
      scheme.links[form.parts + i] = part;
    }
    scheme.nodes[node].forms.push_back(form);
  }
  return node;
}

void Inference::generalize(std::span<const RelationId> members) {
  Classes& classes = typing.classes;
  // Sharing one parameter can share a part of another. A long chain of those ends in sharing all.
  constexpr int mostRounds = 4;
  bool changed = true;
  for (int round = 0; changed; ++round) {
    changed = false;
    for (const RelationId id : members) {
      for (VariableId i = 0; i < patterns_.model[id].parameterCount; ++i) {
        const ClassId parameter = patterns_.variableOf(id, i);
        if (classes.isShared(parameter) || (round < mostRounds && isCopiable(parameter))) continue;
        classes.share(parameter);
        changed = true;
      }
    }
  }
  std::vector<ClassId> copied;
  for (const RelationId id : members) {
    copied.clear();
    for (VariableId i = 0; i < patterns_.model[id].parameterCount; ++i) {
      const ClassId parameter = patterns_.variableOf(id, i);
      schemes[id].parameters.push_back(
          classes.isShared(parameter) ? none : copyInto(schemes[id], copied, parameter));
    }
  }
}

}  // namespace relata::analysis::types
