#include "analysis/symbolic/abstract_store.h"

#include <algorithm>
#include <utility>

namespace relata::analysis {

void AbstractStore::reset(std::int64_t fuel, bool allowCycles) {
  cells_.clear();
  trail_.clear();
  constraints_.clear();
  fuel_ = fuel;
  allowCycles_ = allowCycles;
  sawCycle_ = false;
}

AbstractStore::Mark AbstractStore::mark() const {
  return {static_cast<std::uint32_t>(cells_.size()), time(),
          static_cast<std::uint32_t>(constraints_.size())};
}

void AbstractStore::undo(Mark mark) {
  for (; trail_.size() > mark.time; trail_.pop_back()) {
    Cell& cell = cells_[trail_.back().cell];
    if (trail_.back().watch) {
      cell.watched = false;
    } else {
      cell.first = none;
    }
  }
  cells_.resize(mark.cells);
  constraints_.resize(mark.constraints);
}

Ref AbstractStore::variables(std::size_t count) {
  spend(static_cast<std::int64_t>(count / 4));
  cells_.resize(cells_.size() + count);
  return static_cast<Ref>(cells_.size() - count);
}

Ref AbstractStore::add(Cell::Tag tag, Sorts sorts, Ref contents) {
  cells_.push_back({.tag = tag, .sorts = sorts, .first = contents});
  return static_cast<Ref>(cells_.size() - 1);
}

Ref AbstractStore::atom(Sorts sorts, std::int64_t value) {
  cells_.push_back({.tag = Cell::Tag::Atom, .sorts = sorts, .constant = true, .value = value});
  return static_cast<Ref>(cells_.size() - 1);
}

Ref AbstractStore::pair(Ref first, Ref second) {
  spend();
  const bool constant = cells_[first].constant && cells_[second].constant;
  cells_.push_back({Cell::Tag::Pair, sort::pair, constant, false, first, second});
  return static_cast<Ref>(cells_.size() - 1);
}

Ref AbstractStore::resolveAt(Ref ref, std::uint32_t& time) const {
  for (; cells_[ref].isVariable() && cells_[ref].first != none; ref = cells_[ref].first) {
    if (cells_[ref].tag == Cell::Tag::Given) time = none;
    if (cells_[ref].second > time) break;
  }
  return ref;
}

bool AbstractStore::unify(Ref one, Ref other) {
  stirred_ = false;
  if (!equate(one, other)) return false;
  if (!stirred_) return true;
  return std::all_of(constraints_.begin(), constraints_.end(),
                     [&](Constraint constraint) { return holds(constraint); });
}

bool AbstractStore::equate(Ref one, Ref other) {
  while (spend()) {
    one = resolve(one);
    other = resolve(other);
    if (one == other) return true;
    // Free variables are bound before given ones, and the newer before the older.
    if (std::pair(cells_[other].tag, one) < std::pair(cells_[one].tag, other))
      std::swap(one, other);
    const Cell left = cells_[one];
    const Cell right = cells_[other];
    if ((left.sorts & right.sorts) == 0) return false;
    if (left.isVariable()) return bindVariable(one, other);
    if (left.tag == Cell::Tag::Foreign) {
      undecided_ = true;
      return false;
    }
    if (left.tag == Cell::Tag::Atom) return left.value == right.value;
    if (!equate(left.first, right.first)) return false;
    one = left.second;
    other = right.second;
  }
  return true;
}

bool AbstractStore::bindVariable(Ref variable, Ref value) {
  if (!narrow(value, cells_[variable].sorts)) return false;
  if (!cells_[value].isVariable() && !cells_[value].constant) {
    if (!avoids(value, variable)) {
      if (exhausted()) return true;
      sawCycle_ = true;
      return allowCycles_;
    }
    if (cells_[variable].tag == Cell::Tag::Given) give(value);
  }
  stirred_ |= cells_[variable].watched;
  bind(variable, value);
  return true;
}

/// The occurs check. A foreign value passes only if it is certain to, and a given variable cannot
/// take one that has variables of its own.
bool AbstractStore::avoids(Ref term, Ref variable) {
  return allUnknowns(term, [&](Ref unknown) {
    const Ref contents = cells_[unknown].tag == Cell::Tag::Foreign ? cells_[unknown].first : none;
    if (contents == none) return unknown != variable;
    const bool passes = avoids(contents, variable) &&
                        (cells_[variable].tag == Cell::Tag::Free || isGround(contents));
    undecided_ |= !passes;
    return passes;
  });
}

void AbstractStore::bind(Ref variable, Ref value) {
  trail_.push_back({variable, false});
  cells_[variable].first = value;
  cells_[variable].second = time();
}

/// A variable changes by being bound to a new one, so that its past can be read.
void AbstractStore::replace(Ref variable, Cell::Tag tag, Sorts sorts) {
  const Ref successor = add(tag, sorts);
  cells_[successor].watched = cells_[variable].watched;
  bind(variable, successor);
}

bool AbstractStore::narrow(Ref ref, Sorts sorts) {
  ref = resolve(ref);
  const Cell cell = cells_[ref];
  const auto common = static_cast<Sorts>(cell.sorts & sorts);
  if (common == cell.sorts) return true;
  if (common == 0) return false;
  if (cell.tag == Cell::Tag::Foreign) {
    undecided_ = true;
    return false;
  }
  replace(ref, cell.tag, common);
  return true;
}

void AbstractStore::give(Ref ref) {
  allUnknowns(ref, [&](Ref unknown) {
    const Cell& cell = cells_[unknown];
    if (cell.tag == Cell::Tag::Free) replace(unknown, Cell::Tag::Given, cell.sorts);
    return true;
  });
}

bool AbstractStore::impose(const BuiltinGoal& constraint, Ref one, Ref other) {
  // A cell carries its own sorts.
  if (constraint.constraint == ConstraintKind::Type) return narrow(one, constraint.sorts);
  constraints_.push_back({constraint.constraint, one, other});
  return holds(constraints_.back());
}

void AbstractStore::watch(Ref variable) {
  if (!cells_[variable].isVariable() || cells_[variable].watched) return;
  cells_[variable].watched = true;
  trail_.push_back({variable, true});
}

bool AbstractStore::holds(Constraint constraint) {
  switch (constraint.kind) {
    case ConstraintKind::Disequality:
      return differ(constraint.one, constraint.other);
    case ConstraintKind::Absence:
      return isAbsent(constraint.one, constraint.other);
    case ConstraintKind::Type:
      break;
  }
  return true;
}

bool AbstractStore::isAbsent(Ref part, Ref whole) {
  for (whole = resolve(whole); spend(); whole = resolve(cells_[whole].second)) {
    if (!differ(part, whole) || cells_[whole].tag == Cell::Tag::Foreign) return false;
    if (cells_[whole].tag != Cell::Tag::Pair) {
      watch(whole);
      break;
    }
    if (!isAbsent(part, cells_[whole].first)) return false;
  }
  return true;
}

/// Whether two terms can still be different. Watches the variables that could make them equal.
bool AbstractStore::differ(Ref one, Ref other) {
  const Mark before = mark();
  const bool sawCycle = sawCycle_;
  const bool allowCycles = std::exchange(allowCycles_, false);
  undecided_ = false;
  const bool unifiable = equate(one, other);
  allowCycles_ = allowCycles;
  sawCycle_ = sawCycle;
  scratch_.clear();
  for (std::size_t i = before.time; unifiable && i < trail_.size(); ++i) {
    scratch_.push_back(trail_[i].cell);
    scratch_.push_back(cells_[trail_[i].cell].first);
  }
  undo(before);
  for (const Ref cell : scratch_) {
    if (cell < before.cells) watch(resolve(cell));
  }
  return exhausted() || (unifiable ? !scratch_.empty() : !undecided_);
}

}  // namespace relata::analysis
