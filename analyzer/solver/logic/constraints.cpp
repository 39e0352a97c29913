// The half of the store that solves constraints. Which variable watches a disequality, and the
// order in which constraints are checked again, show in printed answers, so both are the `faster`
// dialect's.

#include "scheme/runtime/data.h"
#include "solver/logic/store.h"

namespace relata::solver {

namespace {

Sorts sortOfValue(Value term) {
  if (term.isSymbol()) return sort::symbol;
  if (term.isPair()) return sort::pair;
  if (term.isNumber()) return sort::number;
  if (term.isNil()) return sort::empty;
  if (term.isBoolean()) return sort::boolean;
  if (term.isCharacter()) return sort::character;
  return term.is(Type::String) ? sort::string : sort::other;
}

}  // namespace

bool hasType(Value term, Sorts type) { return (sortOfValue(term) & type) != 0; }

bool Store::impose(const BuiltinGoal& constraint, Value a, Value b) {
  switch (constraint.constraint) {
    case ConstraintKind::Disequality:
      return disunify(a, b);
    case ConstraintKind::Type:
      return requireType(a, constraint.sorts);
    case ConstraintKind::Absence:
      return requireAbsent(a, b);
  }
  return false;
}

std::vector<ConstraintGoal> Store::constraintGoalsOf(Value variable) {
  const Constraints known = constraintsOf(variable);
  std::vector<ConstraintGoal> goals;
  for (const BuiltinGoal& row : builtinGoals) {
    if (row.op != GoalOperator::Constrain) continue;
    switch (row.constraint) {
      case ConstraintKind::Disequality:
        for (Value rest = known.disequalities; rest.isPair(); rest = rest.cdr()) {
          const Value sides = rest.car();
          if (!bindingsToUnify(sides.car(), sides.cdr())) continue;
          goals.push_back({&row, {sides.car(), sides.cdr()}});
        }
        break;
      case ConstraintKind::Type:
        if (known.type == row.sorts) goals.push_back({&row, {variable}});
        break;
      case ConstraintKind::Absence:
        for (Value rest = known.absent; rest.isPair(); rest = rest.cdr()) {
          goals.push_back({&row, {rest.car(), variable}});
        }
        break;
    }
  }
  return goals;
}

[[gnu::always_inline]] inline void Store::constrain(Value variable,
                                                    const Constraints& constraints) {
  Object& record = runtime_.heap.object(Type::Constraints, 2, constraints.type).asObject();
  record[0] = constraints.disequalities;
  record[1] = constraints.absent;
  change(variable, Value::tagged(&record, Value::UnboundTag));
}

void Store::setNote(Value holder, Value value) { constrain(walk(holder), {.absent = value}); }

bool Store::requireType(Value term, Sorts type) {
  term = walk(term);
  if (!term.isVariable()) return hasType(term, type);
  Constraints constraints = constraintsOf(term);
  if (constraints.type != sort::any) return constraints.type == type;
  constraints.type = type;
  constrain(term, constraints);
  return true;
}

[[gnu::always_inline]] inline void Store::watch(Value variable, Value disequality) {
  Constraints constraints = constraintsOf(variable);
  constraints.disequalities = runtime_.heap.bookkeepingPair(disequality, constraints.disequalities);
  constrain(variable, constraints);
}

std::optional<Value> Store::bindingsToUnify(Value a, Value b) {
  Heap& heap = runtime_.heap;
  const Trial trial(*this);
  const std::size_t mark = trail_.size();
  if (!unifyTerms(a, b, true)) return std::nullopt;
  Value bindings = Value::nil();
  for (std::size_t at = trail_.size(); at > mark; --at) {
    bindings = heap.bookkeepingPair(
        heap.bookkeepingPair(trail_[at - 1].variable, trail_[at - 1].after), bindings);
  }
  return bindings;
}

[[gnu::noinline]] bool Store::disunifyPairs(Value a, Value b) {
  const std::optional<Value> bindings = bindingsToUnify(a, b);
  if (!bindings) return true;
  if (bindings->isNil()) return false;
  const Value first = bindings->car();
  Value disequality = first;
  if (!bindings->cdr().isNil()) {
    // Several bindings are kept as the list of their variables against the list of their terms.
    Heap& heap = runtime_.heap;
    const std::size_t bottom = work_.size();
    for (Value rest = *bindings; rest.isPair(); rest = rest.cdr())
      work_.push({rest.car().car(), rest.car().cdr()});
    TermPair lists{Value::nil(), Value::nil()};
    while (work_.size() > bottom) {
      const auto [variable, term] = work_.pop();
      lists = {heap.bookkeepingPair(variable, lists.first),
               heap.bookkeepingPair(term, lists.second)};
    }
    disequality = heap.bookkeepingPair(lists.first, lists.second);
  }
  // It can be violated only once every binding holds, so watching one of them is enough.
  watch(first.car(), disequality);
  if (first.cdr().isVariable()) watch(first.cdr(), disequality);
  return true;
}

bool Store::disunify(Value a, Value b) {
  a = walk(a);
  b = walk(b);
  if (a == b) return false;
  if (isBoundFirst(b, a)) std::swap(a, b);
  if (!a.isVariable()) return a.isPair() && b.isPair() ? disunifyPairs(a, b) : !equalAtoms(a, b);
  if (b.isPair() && occursIn(a, b)) return true;
  const Value disequality = runtime_.heap.bookkeepingPair(a, b);
  watch(a, disequality);
  if (b.isVariable()) watch(b, disequality);
  return true;
}

/// One node of the walk that `requireAbsent` makes. Both terms are walked.
bool Store::keepAbsent(Value part, Value term) {
  if (part.isVariable() || part.isPair()) {
    if (!disunify(part, term)) return false;
  } else if (part == term || equalAtoms(part, term)) {
    return false;
  }
  if (!term.isVariable()) return true;
  Constraints constraints = constraintsOf(term);
  for (Value rest = constraints.absent; rest.isPair(); rest = rest.cdr()) {
    runtime_.spend();
    if (rest.car() == part) return true;
  }
  constraints.absent = runtime_.heap.bookkeepingPair(part, constraints.absent);
  constrain(term, constraints);
  return true;
}

bool Store::requireAbsent(Value part, Value whole) {
  part = walk(part);
  const std::size_t bottom = work_.size();
  for (;;) {
    whole = walk(whole);
    if (!keepAbsent(part, whole)) {
      work_.truncate(bottom);
      return false;
    }
    if (whole.isPair()) {
      work_.push({whole.cdr(), whole});
      paceGrowth();
      whole = whole.car();
    } else if (work_.size() == bottom) {
      return true;
    } else {
      whole = work_.pop().first;
    }
  }
}

bool Store::wake() {
  for (std::size_t at = 0; at < woken_.size(); ++at) {
    const auto [content, term] = woken_[at];
    const Constraints old = unpack(content);
    if (old.type != sort::any && !requireType(term, old.type)) return false;
    for (Value rest = old.absent; rest.isPair(); rest = rest.cdr()) {
      if (!requireAbsent(rest.car(), term)) return false;
    }
    for (Value rest = old.disequalities; rest.isPair(); rest = rest.cdr()) {
      runtime_.spend();
      const Value a = walk(rest.car().car());
      const Value b = walk(rest.car().cdr());
      if (!a.isPointer() && !b.isPointer() ? a == b : !disunify(a, b)) return false;
    }
  }
  woken_.clear();
  return true;
}

}  // namespace relata::solver
