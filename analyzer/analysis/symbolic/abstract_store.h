#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "relations/model.h"

namespace relata::analysis {

using relations::none;

/// The index of a cell in a store.
using Ref = std::uint32_t;

struct Cell {
  enum class Tag : std::uint8_t {
    Free,     ///< a variable
    Given,    ///< a variable that stands for some ground value, whichever suits
    Foreign,  ///< one particular value that cannot be looked at: any goal that tries fails
    Atom,
    Pair,
  };
  Tag tag = Tag::Free;
  Sorts sorts = sort::any;
  /// An atom, or a pair with only atoms in it.
  bool constant = false;
  /// Binding this variable may violate a constraint.
  bool watched = false;
  /// A pair's parts; what a variable is bound to, and the time of that; or a term with the
  /// variables that a foreign value may hold.
  std::uint32_t first = none;
  std::uint32_t second = 0;
  std::int64_t value = 0;

  bool isVariable() const { return tag == Tag::Free || tag == Tag::Given; }
};

/// Symbolic terms with unification, constraints and backtracking, on a ration of fuel. Once that
/// is spent every operation succeeds without effect, so callers check `exhausted` before they
/// conclude anything from a success.
class AbstractStore {
 public:
  struct Mark {
    std::uint32_t cells = 0;
    std::uint32_t time = 0;
    std::uint32_t constraints = 0;
  };

  /// Empties the store. With `allowCycles`, a binding that fails the occurs check is skipped.
  void reset(std::int64_t fuel, bool allowCycles);
  bool spend(std::int64_t fuel = 1) { return (fuel_ -= fuel) >= 0; }
  bool exhausted() const { return fuel_ < 0; }
  std::int64_t fuel() const { return fuel_; }
  /// Whether an occurs check has failed since the reset.
  bool sawCycle() const { return sawCycle_; }

  /// The number of changes that are in force.
  std::uint32_t time() const { return static_cast<std::uint32_t>(trail_.size()); }
  Mark mark() const;
  void undo(Mark mark);

  /// The first of `count` consecutive variables.
  Ref variables(std::size_t count);
  Ref add(Cell::Tag tag, Sorts sorts = sort::any, Ref contents = none);
  Ref atom(Sorts sorts, std::int64_t value);
  Ref pair(Ref first, Ref second);
  /// Binds a variable that is newer than every mark.
  void initialize(Ref variable, Ref value) { cells_[variable].first = value; }

  const Cell& operator[](Ref ref) const { return cells_[ref]; }
  Ref resolve(Ref ref) const {
    while (cells_[ref].isVariable() && cells_[ref].first != none) ref = cells_[ref].first;
    return ref;
  }
  /// What `ref` was at `time`. A given value counts as chosen from the start, so passing one
  /// moves `time` to the end.
  Ref resolveAt(Ref ref, std::uint32_t& time) const;

  /// Each is false on a contradiction, after which the store must be undone to a mark.
  bool unify(Ref one, Ref other);
  bool narrow(Ref ref, Sorts sorts);
  /// `other` is `none` for a constraint on one term.
  bool impose(const BuiltinGoal& constraint, Ref one, Ref other);
  /// Makes every variable in `ref` given.
  void give(Ref ref);

  /// Whether `test(Ref)` holds of every variable and foreign value in `ref`, as it was at `time`.
  template <class Test>
  bool allUnknowns(Ref ref, Test&& test, std::uint32_t time = none) {
    for (;; ref = cells_[ref].second) {
      ref = resolveAt(ref, time);
      if (!spend()) return false;
      if (cells_[ref].constant) return true;
      if (cells_[ref].tag != Cell::Tag::Pair) return test(ref);
      if (!allUnknowns(cells_[ref].first, test, time)) return false;
    }
  }
  bool isGround(Ref ref, std::uint32_t time = none) {
    return allUnknowns(
        ref, [&](Ref unknown) { return cells_[unknown].tag != Cell::Tag::Free; }, time);
  }
  bool isFree(Ref ref) const { return cells_[resolve(ref)].tag == Cell::Tag::Free; }

 private:
  struct Constraint {
    ConstraintKind kind = ConstraintKind::Disequality;
    Ref one = 0;
    Ref other = 0;
  };
  struct Change {
    Ref cell = 0;
    bool watch = false;
  };

  bool equate(Ref one, Ref other);
  bool bindVariable(Ref variable, Ref value);
  bool avoids(Ref term, Ref variable);
  void bind(Ref variable, Ref value);
  void replace(Ref variable, Cell::Tag tag, Sorts sorts);
  void watch(Ref variable);
  bool holds(Constraint constraint);
  bool isAbsent(Ref part, Ref whole);
  bool differ(Ref one, Ref other);

  std::vector<Cell> cells_;
  std::vector<Change> trail_;
  std::vector<Constraint> constraints_;
  std::vector<Ref> scratch_;
  std::int64_t fuel_ = 0;
  bool allowCycles_ = false;
  bool sawCycle_ = false;
  /// A watched variable was bound, and the constraints are yet to be checked.
  bool stirred_ = false;
  /// The last failure came from a foreign value, so it proves nothing.
  bool undecided_ = false;
};

}  // namespace relata::analysis
