#include "solver/logic/store.h"

#include "solver/runtime/data.h"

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
  if (a.isVariable() && b.isVariable()) {
    // The younger is bound to the older, which decides how disequalities are printed.
    if (a.asVariable().age() < b.asVariable().age()) std::swap(a, b);
    b.asVariable().set(Variable::embeddedFlag);
    bind(a, b);
    return true;
  }
  if (b.isVariable()) std::swap(a, b);
  if (!a.isVariable()) return a.isObject() && equalAtoms(a, b);
  if (checkOccurs) return bindUnlessCyclic(a, b);
  bind(a, b);
  return true;
}

bool Store::unifyOthers(Value a, Value b, bool checkOccurs) {
  return unifyLeaves(a, b, checkOccurs);
}

/// Only a pair within a car puts anything on the stack, so flat lists need none.
bool Store::unifyPairs(Value a, Value b, bool checkOccurs) {
  std::size_t waiting = 0;
  const auto fail = [&] {
    if (waiting > 0) work_.truncate(work_.size() - waiting);
    return false;
  };
  for (;;) {
    const Value aHead = walk(a.car());
    const Value bHead = walk(b.car());
    a = a.cdr();
    b = b.cdr();
    if (aHead != bHead) {
      if (aHead.isPair() && bHead.isPair()) {
        if (a != b) {
          work_.push({a, b});
          ++waiting;
        }
        checkOccurs ? runtime_.spend() : paceGrowth();
        a = aHead;
        b = bHead;
        continue;
      }
      if (!unifyLeaves(aHead, bHead, checkOccurs)) return fail();
    }
    for (;; --waiting) {
      a = walk(a);
      b = walk(b);
      if (a != b && a.isPair() && b.isPair()) break;
      if (a != b && !unifyLeaves(a, b, checkOccurs)) return fail();
      if (waiting == 0) return true;
      const TermPair next = work_.pop();
      a = next.first;
      b = next.second;
    }
    runtime_.spend();
  }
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
