#include "solver/logic/store.h"

#include "scheme/runtime/data.h"

namespace relata::solver {

Store::Store(Runtime& runtime)
    : Roots(runtime.heap),
      runtime_(runtime),
      shared_(runtime.heap.top()),
      checksOccurs_(traitsOf(runtime.program.dialect).checksOccurs) {}

void Store::traceRoots(Heap& heap) {
  heap.trace(map_);
  heap.trace(mapped_.from(0));
  for (Change& entry : trail_) {
    heap.traceField(entry.variable.asVariable().content);
    heap.trace(entry.variable);
    heap.trace(entry.before);
    heap.trace(entry.after);
  }
  for (TermPair& entry : loaded_) {
    heap.traceField(entry.first.asVariable().content);
    heap.trace(entry.first);
    heap.trace(entry.second);
  }
}

/// Without the occurs check a term can be cyclic, and a loop over it would grow for ever.
void Store::paceGrowth() {
  runtime_.spend();
  if (work_.size() % 4096 == 0) runtime_.budget().requireMemory(4 * work_.bytes());
}

bool Store::occursIn(Value variable, Value term) {
  const std::size_t bottom = work_.size();
  for (;;) {
    term = walk(term);
    if (term.tag() == Value::PairTag) {
      runtime_.spend();
      const Value head = term.car();
      term = term.cdr();
      if (!head.mayHoldVariables()) continue;
      if (term.mayHoldVariables()) work_.push({term, term});
      term = head;
    } else if (term == variable) {
      work_.truncate(bottom);
      return true;
    } else if (work_.size() == bottom) {
      return false;
    } else {
      term = work_.pop().first;
    }
  }
}

Value Store::resolve(Value term) {
  // An entry is a pair whose car is in hand, with absent beside it, or whose cdr is, with its car.
  const std::size_t bottom = work_.size();
  for (;;) {
    for (term = walk(term); term.tag() == Value::PairTag; term = walk(term.car())) {
      work_.push({term, Value::absent()});
      paceGrowth();
    }
    for (; work_.size() > bottom && work_.back().second != Value::absent(); work_.pop()) {
      const auto [pair, head] = work_.back();
      term = head == pair.car() && term == pair.cdr() ? pair : runtime_.heap.cons(head, term);
    }
    if (work_.size() == bottom) return term;
    work_.back().second = term;
    term = work_.back().first.cdr();
  }
}

bool Store::equalAtoms(Value a, Value b) {
  if (!a.isObject() || !b.isObject()) return false;
  return traitsOf(runtime_.program.dialect).comparesContents ? areEqual(runtime_, a, b)
                                                             : areEqv(a, b);
}

/// Two walked terms that are not identical, and not both pairs.
[[gnu::always_inline]] inline bool Store::unifyLeaves(Value a, Value b, bool checkOccurs) {
  if (isBoundFirst(b, a)) std::swap(a, b);
  if (!a.isVariable()) return a.isObject() && equalAtoms(a, b);
  if (b.isVariable()) {
    b.asVariable().set(Variable::embeddedFlag);
    bind(a, b);
    return true;
  }
  if (checkOccurs) return bindUnlessCyclic(a, b);
  bind(a, b);
  return true;
}

bool Store::unifyOthers(Value a, Value b, bool checkOccurs) {
  return unifyLeaves(a, b, checkOccurs);
}

/// Unifies short lists of atoms and plain variables with no call, and hands over the rest.
bool Store::unifyPairs(Value a, Value b, bool checkOccurs) {
  constexpr int mostItems = 8;
  const auto walkLoaded = [](Value& term) {
    for (; term.isVariable(); term = term.asVariable().content) {
      if (term.asVariable().has(Variable::mappedFlag)) return false;
      if (term.asVariable().content.isUnbound()) break;
    }
    return true;
  };
  for (int count = 0; count < mostItems && a.isPair() && b.isPair(); ++count) {
    Value bound = a.car();
    Value term = b.car();
    if (!walkLoaded(bound) || !walkLoaded(term)) break;
    if (bound != term) {
      if (isBoundFirst(term, bound)) std::swap(bound, term);
      if (!bound.isVariable()) {
        if (bound.isPointer() && term.isPointer()) break;
        return false;
      }
      if (isConstrained(bound) || term.tag() == Value::PairTag || trail_.isFull()) break;
      if (term.isVariable()) term.asVariable().set(Variable::embeddedFlag);
      Value& content = bound.asVariable().content;
      if (&content < shared_) trail_.pushInRoom({bound, Value::unbound(), term});
      content = term;
    }
    a = a.cdr();
    b = b.cdr();
    if (a == b) return true;
  }
  return unifyNested(a, b, checkOccurs);
}

/// Only a pair within a car puts anything on the stack, so flat lists need none.
[[gnu::noinline]] bool Store::unifyNested(Value a, Value b, bool checkOccurs) {
  std::size_t waiting = 0;
  for (;;) {
    a = walk(a);
    b = walk(b);
    if (a == b || !a.isPair() || !b.isPair()) {
      if (a != b && !unifyLeaves(a, b, checkOccurs)) break;
      if (waiting == 0) return true;
      --waiting;
      const TermPair next = work_.pop();
      a = next.first;
      b = next.second;
      continue;
    }
    const Value aHead = walk(a.car());
    const Value bHead = walk(b.car());
    a = a.cdr();
    b = b.cdr();
    if (aHead == bHead || !aHead.isPair() || !bHead.isPair()) {
      if (aHead != bHead && !unifyLeaves(aHead, bHead, checkOccurs)) break;
      runtime_.spend();
      continue;
    }
    if (a != b) {
      work_.push({a, b});
      ++waiting;
    }
    checkOccurs ? runtime_.spend() : paceGrowth();
    a = aHead;
    b = bHead;
  }
  work_.drop(waiting);
  return false;
}

Value Store::extend(Value map, std::size_t first, std::size_t last) {
  BindingMap extended(runtime_.heap, map);
  for (std::size_t at = first; at < last; ++at) {
    extended.set(trail_[at].variable.asVariable().age(), trail_[at].after);
    mapped_.push(trail_[at].variable);
  }
  return extended.value();
}

Value Store::snapshot() {
  const Value map = extend(map_, 0, trail_.size());
  runtime_.heap.pin();
  shareAll();
  return map;
}

void Store::resume(Value map) {
  leave();
  map_ = map;
  shareAll();
}

void Store::leave() {
  undo(0);
  while (!loaded_.empty()) {
    const auto [variable, content] = loaded_.pop();
    variable.asVariable().content = content;
    variable.asVariable().set(Variable::mappedFlag);
  }
  while (!mapped_.empty()) mapped_.pop().asVariable().set(Variable::mappedFlag);
  work_.clear();
}

void Store::keepChanges(std::uint64_t firstAge) {
  Heap& heap = runtime_.heap;
  const auto keep = [&](Value variable) {
    Variable& kept = variable.asVariable();
    // Constraints can change again, and then an older entry in the map would hide them.
    if (kept.age() < firstAge || kept.content.isUnbound()) return false;
    heap.assign(kept.content, kept.content);
    return true;
  };
  // What was loaded stays too, with its flag clear, so the map is never asked about it again.
  const auto* loadedEnd = std::remove_if(loaded_.begin(), loaded_.end(),
                                         [&](const TermPair& entry) { return keep(entry.first); });
  loaded_.truncate(static_cast<std::size_t>(loadedEnd - loaded_.begin()));
  const auto* trailEnd = std::remove_if(trail_.begin(), trail_.end(),
                                        [&](const Change& entry) { return keep(entry.variable); });
  trail_.truncate(static_cast<std::size_t>(trailEnd - trail_.begin()));
}

void Store::reclaim() {
  for (const TermPair& entry : loaded_) entry.first.asVariable().clear(Variable::mappedFlag);
}

}  // namespace relata::solver
