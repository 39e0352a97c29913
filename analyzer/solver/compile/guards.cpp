#include "solver/compile/guards.h"

#include <algorithm>
#include <utility>

namespace relata::solver {
namespace {

class GuardFinder {
 public:
  explicit GuardFinder(const std::function<bool(Slot)>& isReady,
                       std::vector<ClauseKey>* keys = nullptr)
      : isReady_(isReady), keys_(keys) {}

  /// False once the clause does something after which no guard may be taken.
  bool scan(const GoalTree& goal) {
    using enum GoalTree::Kind;
    switch (goal.kind) {
      case All:
        return std::ranges::all_of(goal.goals, [&](const GoalTree& part) { return scan(part); });
      case Suspend:
        found.suspensions += mayHaveFailed_ ? 0 : 1;
        return !mayHaveFailed_;
      case Declare:
      case Build:
      case Global:
      case Cover:
        return true;
      case Unify:
        for (std::size_t at = 0; at < goal.terms.size(); at += 2)
          addEquation(goal.terms[at], goal.terms[at + 1]);
        break;
      case Constrain:
        addConstraint(*goal.constraint, goal.terms);
        break;
      default:
        return false;
    }
    mayHaveFailed_ = true;
    return true;
  }

  ClauseGuards found;

 private:
  bool isReady(const TermTree& term) const {
    return term.kind == TermTree::Kind::Variable && isReady_(term.slot);
  }

  void add(const Guard& guard) {
    constexpr std::size_t mostGuards = 6;
    if (found.guards.size() < mostGuards) found.guards.push_back(guard);
  }

  /// A constraint needs no guard; one only saves time.
  void addConstraint(const BuiltinGoal& goal, const std::vector<TermTree>& terms) {
    if (!std::ranges::all_of(terms, [&](const TermTree& term) { return isReady(term); })) return;
    if (goal.constraint == ConstraintKind::Type) {
      add({Guard::Kind::HasType, goal.sorts, terms[0].slot});
    } else if (goal.constraint == ConstraintKind::Disequality) {
      add({.kind = Guard::Kind::Differs, .slot = terms[0].slot, .other = terms[1].slot});
    }
  }

  void addEquation(const TermTree& a, const TermTree& b) {
    if (!isReady(a)) {
      if (isReady(b)) addEquation(b, a);
    } else if (keys_ != nullptr) {
      addKeys(a.slot, 1, b);
    } else if (isReady(b)) {
      add({.kind = Guard::Kind::Equals, .slot = a.slot, .other = b.slot});
    } else if (b.kind == TermTree::Kind::List || b.constant.isPair()) {
      add({.kind = Guard::Kind::IsPair, .slot = a.slot});
    } else if (b.kind == TermTree::Kind::Constant && isPlainAtom(b.constant)) {
      add({.kind = Guard::Kind::IsAtom, .slot = a.slot, .atom = b.constant});
    }
  }

  void addKeys(Slot slot, std::uint32_t path, const TermTree& term) {
    if (term.kind == TermTree::Kind::Constant) return addKeys(slot, path, term.constant);
    for (std::size_t at = 0; at + 1 < term.parts.size() && path < longestPath; ++at) {
      addKeys(slot, 2 * path, term.parts[at]);
      path = 2 * path + 1;
    }
  }

  void addKeys(Slot slot, std::uint32_t path, Value constant) {
    if (isKeyAtom(constant)) return keys_->push_back({slot, path, constant});
    for (; constant.isPair() && path < longestPath; constant = constant.cdr()) {
      addKeys(slot, 2 * path, constant.car());
      path = 2 * path + 1;
    }
    // The end of a list is the same in every row of a table.
    if (isKeyAtom(constant) && !constant.isNil()) keys_->push_back({slot, path, constant});
  }

  static constexpr std::uint32_t longestPath = 1U << 10U;
  const std::function<bool(Slot)>& isReady_;
  std::vector<ClauseKey>* keys_;
  bool mayHaveFailed_ = false;
};

bool hasGuard(const ClauseCode& clause, Guard::Kind kind, Slot slot) {
  return std::ranges::any_of(
      clause.guards, [&](const Guard& guard) { return guard.kind == kind && guard.slot == slot; });
}

}  // namespace

std::optional<TwoWaySwitch> switchOf(std::span<const ClauseCode> clauses) {
  if (clauses.size() != 2) return std::nullopt;
  for (const ClauseCode& clause : clauses) {
    const ClauseCode& other = clauses[&clause == clauses.data() ? 1 : 0];
    for (const Guard& guard : clause.guards) {
      if (guard.kind != Guard::Kind::IsAtom) continue;
      const bool isExclusive = hasGuard(other, Guard::Kind::IsPair, guard.slot);
      return TwoWaySwitch{guard.slot, isExclusive ? guard.atom : Value::absent(), &clause, &other};
    }
  }
  return std::nullopt;
}

ClauseGuards guardsOf(const GoalTree& clause, const std::function<bool(Slot)>& isReady) {
  GuardFinder finder(isReady);
  finder.scan(clause);
  return std::move(finder.found);
}

std::vector<ClauseKey> keysOf(const GoalTree& clause, const std::function<bool(Slot)>& isReady) {
  std::vector<ClauseKey> keys;
  GuardFinder(isReady, &keys).scan(clause);
  return keys;
}

}  // namespace relata::solver
