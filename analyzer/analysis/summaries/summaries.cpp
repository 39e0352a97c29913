#include "analysis/summaries/summaries.h"

#include <utility>

#include "analysis/summaries/development.h"
#include "analysis/summaries/memo.h"
#include "analysis/summaries/recursion.h"

namespace relata::analysis {
namespace {

Shape unknownShape(const Relation& relation) {
  Shape shape(relation.parameterCount);
  shape.allowAnything();
  return shape;
}

/// The one call of a relation that makes no choice and does not recur; else null.
const Goal* wrappedCall(const Summaries& summaries, RelationId id) {
  const Goal* call = nullptr;
  for (const Goal& goal : summaries[id].goals) {
    if (goal.isChoice() || (goal.kind == Goal::Kind::Call && std::exchange(call, &goal) != nullptr))
      return nullptr;
  }
  return summaries.isRecursive(id) ? nullptr : call;
}

/// Without `ownShapes`, calls on the relation's own cycle count as succeeding.
Shape inferShape(const Summaries& summaries, RelationId id, AbstractInterpreter& interpreter,
                 bool ownShapes) {
  const Relation& relation = summaries[id];
  const Goal* wrapped = wrappedCall(summaries, id);
  for (const bool jointly : {true, false}) {
    interpreter.reset(fuelToDevelop(relation), summaries.allowsCycles(),
                      AbstractInterpreter::HostTerms::Unknown);
    const Frame frame = interpreter.enter(relation);
    Development development(summaries, id, interpreter, frame,
                            {.jointly = jointly, .ownShapes = ownShapes});
    Shape shape(relation.parameterCount);
    const auto addPattern = [&] {
      interpreter.spend(relation.parameterCount);
      shape.add(interpreter, frame.base);
    };
    development.run(0, [&] {
      if (wrapped != nullptr && jointly) {
        summaries.shapeOf(relation.calleeOf(*wrapped))
            .forEachMatch(interpreter, interpreter.buildAll(frame, *wrapped), addPattern);
      } else {
        addPattern();
      }
      return true;
    });
    shape.suspect = interpreter.sawCycle() || development.hasDeadPart();
    if (!interpreter.exhausted()) return shape;
  }
  Shape shape = unknownShape(relation);
  // So that it does not replace the shape that it was to refine.
  shape.suspect = ownShapes;
  return shape;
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
  eagerRecursion |= other.eagerRecursion;
  projection |= other.projection;
  use |= other.use;
  strictUse |= other.strictUse;
  impurity |= other.impurity;
  return *this;
}

Summaries::Summaries(const relations::Model& model, Budget& budget, Memo* memo)
    : model_(model),
      components_(model.relations.size(), [&](RelationId id) { return model[id].callees; }),
      summaries_(model.relations.size()) {
  AbstractInterpreter interpreter;
  bool affordable = true;
  const auto infer = [&](RelationId id, bool ownShapes) {
    affordable = affordable && afford(budget, static_cast<std::int64_t>(model[id].goals.size()));
    if (!affordable) return std::make_shared<const Shape>(unknownShape(model[id]));
    return remembered<Shape>(memo, shallowHashOf(id, ownShapes),
                             [&] { return inferShape(*this, id, interpreter, ownShapes); });
  };
  for (std::uint32_t component = 0; component < components_.count(); ++component) {
    const std::span<const RelationId> members = components_.members(component);
    summarize(members);
    for (const RelationId id : members) {
      if (!model[id].isQuery()) summaries_[id].shape = infer(id, false);
    }
    if (members.size() == 1) continue;
    // Relations that call each other learn from each other once. A clause that this rules out stays
    // in the shape, so that its callers are not blamed as well.
    for (const RelationId id : members) {
      if (auto refined = infer(id, true); affordable && !refined->suspect)
        summaries_[id].shape = std::move(refined);
    }
  }
}

void Summaries::summarize(std::span<const RelationId> component) {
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
  all.traits.eagerRecursion |=
      all.recursive && mayBuildForever(*this, components_.of(component[0]));
  for (std::size_t i = 0; i < component.size(); ++i) {
    summaries_[component[i]] = all;
    summaries_[component[i]].deepHash = relations::mixHash(all.deepHash, i);
  }
}

Traits Summaries::traitsOf(const Relation& relation, GoalId goal) const {
  Traits traits;
  for (const Goal& each : relation.subtree(goal)) {
    if (each.kind == Goal::Kind::Call) {
      traits |= traitsOf(relation.calleeOf(each));
    } else if (each.kind == Goal::Kind::Project) {
      traits |=
          {.projection = true, .use = each.terms.count != 0, .strictUse = each.strictCount != 0};
    }
    traits.impurity |= each.fixesOrder();
  }
  return traits;
}

std::uint64_t Summaries::shallowHashOf(RelationId id, bool withOwnCycle) const {
  std::uint64_t hash = relations::mixHash(model_[id].hash, static_cast<unsigned>(model_.dialect));
  hash = relations::mixHash(hash, withOwnCycle ? 1 : 0);
  for (const RelationId callee : model_[id].callees) {
    const bool unknown = !withOwnCycle && components_.together(id, callee);
    hash = relations::mixHash(hash, unknown ? 1 : shapeOf(callee).hash());
  }
  return hash;
}

}  // namespace relata::analysis
