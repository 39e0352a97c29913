#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"
#include "analysis/symbolic/components.h"
#include "analysis/symbolic/shape.h"
#include "base/budget.h"
#include "relations/model.h"

namespace relata::analysis {

class Memo;

/// What running some goals may come to, through any depth of calls.
struct Traits {
  bool recursion = false;
  /// A recursion while a goal is built, which no unification can stop.
  bool eagerRecursion = false;
  bool projection = false;
  /// A `project` that computes with a value.
  bool use = false;
  /// One that raises an error without it.
  bool strictUse = false;
  /// A committed choice, an effect or an unknown goal, which nothing may be moved across.
  bool impurity = false;

  Traits& operator|=(const Traits& other);
};

/// The call graph of a model and a summary of each relation: what every other analysis starts
/// from. Immutable. Once `budget` has run out of steps or time, summaries allow anything.
class Summaries {
 public:
  Summaries(const relations::Model& model, Budget& budget, Memo* memo = nullptr);

  const relations::Model& model() const { return model_; }
  const Relation& operator[](RelationId id) const { return model_[id]; }
  /// The cycles of the call graph.
  const Components& components() const { return components_; }
  const DialectTraits& dialect() const { return relata::traitsOf(model_.dialect); }
  /// Whether `==` leaves out the occurs check.
  bool allowsCycles() const { return !dialect().checksOccurs; }

  bool isRecursive(RelationId id) const { return summaries_[id].recursive; }
  const Traits& traitsOf(RelationId id) const { return summaries_[id].traits; }
  Traits traitsOf(const Relation& relation, GoalId goal) const;
  /// Not for a query.
  const Shape& shapeOf(RelationId id) const { return *summaries_[id].shape; }
  /// A hash of a relation and of all that it may call.
  std::uint64_t deepHashOf(RelationId id) const { return summaries_[id].deepHash; }
  /// A hash of a relation and of the shapes of those that it calls.
  std::uint64_t shallowHashOf(RelationId id, bool withOwnCycle) const;

 private:
  struct Summary {
    bool recursive = false;
    Traits traits = {};
    std::uint64_t deepHash = 0;
    std::shared_ptr<const Shape> shape = {};
  };

  void summarize(std::span<const RelationId> component);

  const relations::Model& model_;
  Components components_;
  std::vector<Summary> summaries_;
};

/// Spends from `budget`, and is false when it has run out. Throws only when it was cancelled.
bool afford(Budget& budget, std::int64_t steps);

}  // namespace relata::analysis
