#pragma once

#include <span>

#include "solver/compile/goal_code.h"

namespace relata::solver {

/// Builds and matches patterns, and tests guards, over one relation's registers.
class Matcher {
 public:
  Matcher(Runtime& runtime, Store& store) : runtime_(runtime), heap_(runtime.heap), store_(store) {}

  Value* registers = nullptr;

  [[gnu::always_inline]] Value build(const Pattern& pattern) {
    if (pattern.kind == Pattern::Kind::Register) return registers[pattern.slot];
    if (pattern.kind == Pattern::Kind::Pair) return buildPair(pattern);
    if (pattern.kind == Pattern::Kind::Atom || pattern.kind == Pattern::Kind::Constant)
      return pattern.constant;
    const std::uint64_t age =
        pattern.kind == Pattern::Kind::First ? runtime_.nextAge++ : ageOf(pattern);
    return registers[pattern.slot] = heap_.variable(age);
  }

  /// Unifies, and leaves the constraints to `Store::propagate`. The pattern is built only from
  /// where the term is an unbound variable.
  [[gnu::always_inline]] bool match(const Pattern& pattern, Value term) {
    using enum Pattern::Kind;
    if (pattern.onlySplits) {
      term = store_.walk(term);
      if (!term.isPair()) return term.isVariable() && bindToPair(term, pattern);
      registers[pattern.parts[0].slot] = term.car();
      registers[pattern.parts[1].slot] = term.cdr();
      return true;
    }
    if (pattern.kind == Pair) return matchPair(pattern, term);
    if (pattern.takesValue()) {
      registers[pattern.slot] = term;
      return true;
    }
    if (pattern.kind == Atom) return matchAtom(pattern.constant, store_.walk(term));
    if (pattern.kind == FirstAmongYounger) return matchAmongYounger(pattern, store_.walk(term));
    return store_.unifyTerms(pattern.kind == Register ? registers[pattern.slot] : pattern.constant,
                             term, store_.checksOccurs());
  }

  /// Whether the clause is sure to fail.
  [[gnu::always_inline]] bool rejects(const ClauseCode& clause) {
    for (const Guard& guard : clause.guards) {
      if (violates(guard)) return true;
    }
    return false;
  }

  /// `term` is walked.
  [[gnu::always_inline]] bool matchAtom(Value atom, Value term) {
    if (!term.isVariable()) return term == atom;
    store_.bind(term, atom);
    return true;
  }

  bool bindToPair(Value variable, const Pattern& pair) {
    const Value built = buildPair(pair);
    if (pair.holdsRegisters && store_.checksOccurs())
      return store_.bindUnlessCyclic(variable, built);
    store_.bind(variable, built);
    return true;
  }

 private:
  std::uint64_t ageOf(const Pattern& first) const {
    return static_cast<std::uint64_t>(registers[first.ageBase].asFixnum()) + first.ageOffset;
  }

  Value buildPair(const Pattern& pair) {
    const Value car = build(pair.parts[0]);
    return heap_.cons(car, build(pair.parts[1]));
  }

  bool matchAmongYounger(const Pattern& first, Value term) {
    if (!term.isVariable() || term.asVariable().age() < ageOf(first)) {
      registers[first.slot] = term;
      return true;
    }
    return store_.unifyTerms(build(first), term, false);
  }

  bool matchPair(const Pattern& outermost, Value term) {
    for (const Pattern* pair = &outermost;; pair = &pair->parts[1]) {
      term = store_.walk(term);
      if (!term.isPair()) return term.isVariable() && bindToPair(term, *pair);
      if (!match(pair->parts[0], term.car())) return false;
      term = term.cdr();
      if (pair->parts[1].kind != Pattern::Kind::Pair) return match(pair->parts[1], term);
    }
  }

  [[gnu::always_inline]] bool violates(const Guard& guard) {
    using enum Guard::Kind;
    const Value term = store_.walk(registers[guard.slot]);
    if (guard.kind == IsAtom) return term != guard.atom && !term.isVariable();
    if (guard.kind == IsPair)
      return !term.isPair() && (!term.isVariable() || Store::constraintsOf(term).type != sort::any);
    if (guard.kind == HasType) return !term.isVariable() && !hasType(term, guard.type);
    const Value other = store_.walk(registers[guard.other]);
    if (guard.kind == Differs) return term == other;
    return term != other && !term.isVariable() && !other.isVariable() &&
           !(term.isPair() && other.isPair()) && !term.isObject();
  }

  Runtime& runtime_;
  Heap& heap_;
  Store& store_;
};

}  // namespace relata::solver
