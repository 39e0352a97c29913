#include "analysis/knowledge.h"

#include "analysis/development.h"
#include "analysis/memo.h"

namespace relata::analysis {
namespace {

Shape unknownShape(const Relation& relation) {
  Shape shape(relation.parameterCount);
  shape.allowAnything();
  return shape;
}

/// Calls on the relation's own cycle count as succeeding, so one pass is enough.
Shape inferShape(const Knowledge& knowledge, RelationId id, Machine& machine) {
  const Relation& relation = knowledge[id];
  for (const bool jointly : {true, false}) {
    machine.reset(fuelToDevelop(relation), knowledge.allowsCycles(), Machine::HostTerms::Unknown);
    const Frame frame = machine.enter(relation);
    Development development(knowledge, id, machine, frame,
                            {.jointly = jointly, .ownShapes = false});
    Shape shape(relation.parameterCount);
    development.run(0, [&] {
      machine.spend(relation.parameterCount);
      shape.add(machine, frame.base);
      return true;
    });
    shape.suspect = machine.sawCycle() || development.hasDeadPart();
    if (!machine.exhausted()) return shape;
  }
  return unknownShape(relation);
}

}  // namespace

bool afford(Budget& budget, std::int64_t steps) {
  try {
    budget.spend(steps);
    return true;
  } catch (const BudgetExhausted& exhausted) {
    if (exhausted.cause() == BudgetExhausted::Cause::Cancelled) throw;
    return false;
  }
}

Traits& Traits::operator|=(const Traits& other) {
  recursion |= other.recursion;
  use |= other.use;
  strictUse |= other.strictUse;
  impurity |= other.impurity;
  return *this;
}

Knowledge::Knowledge(const relations::Model& model, Budget& budget, Memo* memo)
    : model_(model),
      components_(model.relations.size(), [&](RelationId id) { return model[id].callees; }),
      summaries_(model.relations.size()) {
  Machine machine;
  bool affordable = true;
  for (std::uint32_t component = 0; component < components_.count(); ++component) {
    summarize(components_.members(component));
    for (const RelationId id : components_.members(component)) {
      const Relation& relation = model[id];
      if (relation.isQuery()) continue;
      affordable = affordable && afford(budget, static_cast<std::int64_t>(relation.goals.size()));
      summaries_[id].shape = affordable
                                 ? remembered<Shape>(memo, shallowHashOf(id, false),
                                                     [&] { return inferShape(*this, id, machine); })
                                 : std::make_shared<const Shape>(unknownShape(relation));
    }
  }
}

void Knowledge::summarize(std::span<const RelationId> component) {
  Summary all;
  all.deepHash = static_cast<std::uint64_t>(model_.dialect);
  for (const RelationId id : component) {
    all.traits |= traitsOf(model_[id], 0);
    all.deepHash = relations::mixHash(all.deepHash, model_[id].hash);
    for (const RelationId callee : model_[id].callees) {
      const bool inside = components_.together(id, callee);
      all.recursive |= inside;
      all.deepHash = relations::mixHash(all.deepHash,
                                        inside ? components_.placeOf(callee) : deepHashOf(callee));
    }
  }
  all.traits.recursion |= all.recursive;
  for (std::size_t i = 0; i < component.size(); ++i) {
    summaries_[component[i]] = all;
    summaries_[component[i]].deepHash = relations::mixHash(all.deepHash, i);
  }
}

Traits Knowledge::traitsOf(const Relation& relation, GoalId goal) const {
  Traits traits;
  for (const Goal& each : relation.subtree(goal)) {
    if (each.kind == Goal::Kind::Call) {
      traits |= traitsOf(relation.calleeOf(each));
    } else if (each.kind == Goal::Kind::Project) {
      traits |= {.use = each.terms.count != 0, .strictUse = each.strictCount != 0};
    } else {
      traits.impurity |= each.kind >= Goal::Kind::Commit;
    }
  }
  return traits;
}

std::uint64_t Knowledge::shallowHashOf(RelationId id, bool withOwnCycle) const {
  std::uint64_t hash = relations::mixHash(model_[id].hash, static_cast<unsigned>(model_.dialect));
  hash = relations::mixHash(hash, withOwnCycle ? 1 : 0);
  for (const RelationId callee : model_[id].callees) {
    const bool unknown = !withOwnCycle && components_.together(id, callee);
    hash = relations::mixHash(hash, unknown ? 1 : shapeOf(callee).hash());
  }
  return hash;
}

}  // namespace relata::analysis
