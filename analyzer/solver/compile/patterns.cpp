#include "solver/compile/patterns.h"

#include <algorithm>
#include <array>

#include "solver/compile/guards.h"

namespace relata::solver {

PatternMaker::PatternMaker(const CompiledRelation& relation, Arena& arena)
    : arena_(arena), slots_(relation.slotCount) {
  for (Slot slot = 0; slot < relation.parameterCount; ++slot) slots_[slot].ready = true;
}

void PatternMaker::declare(const GoalTree& declaration, std::optional<Slot> ageBase) {
  for (std::uint32_t offset = 0; offset < declaration.count; ++offset) {
    const Slot slot = declaration.slot + offset;
    slots_[slot].order = ++declared_;
    slots_[slot].firstUse = {.kind = ageBase ? Pattern::Kind::FirstWithAge : Pattern::Kind::First,
                             .slot = slot,
                             .ageBase = ageBase.value_or(0),
                             .ageOffset = offset};
  }
}

void PatternMaker::define(Slot slot) {
  slots_[slot].ready = true;
  madeReady_.push_back(slot);
}

void PatternMaker::rewind(std::size_t mark) {
  for (; madeReady_.size() > mark; madeReady_.pop_back()) slots_[madeReady_.back()].ready = false;
}

Pattern PatternMaker::patternOf(const TermTree& term) {
  if (term.kind == TermTree::Kind::List) return patternOfList(term.parts);
  if (term.kind == TermTree::Kind::Constant) {
    return {.kind = isPlainAtom(term.constant) ? Pattern::Kind::Atom : Pattern::Kind::Constant,
            .constant = term.constant};
  }
  const SlotState& state = slots_[term.slot];
  if (state.ready)
    return {.kind = Pattern::Kind::Register, .holdsRegisters = true, .slot = term.slot};
  define(term.slot);
  Pattern first = state.firstUse;
  if (first.kind == Pattern::Kind::FirstWithAge && state.order <= youngest_)
    first.kind = Pattern::Kind::FirstAmongYounger;
  youngest_ = std::max(youngest_, state.order);
  return first;
}

Pattern PatternMaker::patternOfList(std::span<const TermTree> parts) {
  if (parts.size() == 1) return patternOf(parts.front());
  const std::array halves = {patternOf(parts.front()), patternOfList(parts.subspan(1))};
  return {.kind = Pattern::Kind::Pair,
          .holdsRegisters = halves[0].holdsRegisters || halves[1].holdsRegisters,
          .onlySplits = halves[0].takesValue() && halves[1].takesValue(),
          .parts = arena_.copy(halves).data()};
}

std::span<const Pattern> PatternMaker::patternsOf(std::span<const TermTree> terms) {
  std::vector<Pattern> patterns;
  patterns.reserve(terms.size());
  for (const TermTree& term : terms) patterns.push_back(patternOf(term));
  return arena_.copy(patterns);
}

}  // namespace relata::solver
