#include "relations/relation_builder.h"

namespace relata::relations {
namespace {

template <class... Bytes>
std::uint64_t packBytes(Bytes... bytes) {
  std::uint64_t packed = 0;
  ((packed = packed << 8U | static_cast<std::uint8_t>(bytes)), ...);
  return packed;
}

std::uint64_t packWords(std::uint64_t high, std::uint64_t low) { return high << 32U | low; }

std::uint64_t hashOf(const Relation& relation) {
  std::uint64_t hash = packWords(relation.parameterCount, relation.writtenCount);
  hash =
      mixHash(hash, packBytes(relation.expr->kind, relation.purpose, relation.limit.has_value()));
  hash = mixHash(hash, relation.limit.value_or(0));
  hash = mixHash(hash, packWords(relation.expectedCount, relation.expectsGround ? 1 : 0));
  for (const VariableInfo& variable : relation.variables) {
    hash = mixHash(hash, packWords(variable.term, variable.binding->generated));
  }
  for (const Term& term : relation.terms) {
    hash = mixHash(hash, packBytes(term.kind, term.sorts, term.operation, term.isVolatile));
    hash =
        mixHash(hash, packWords(term.first, term.second) ^ static_cast<std::uint64_t>(term.value));
  }
  for (const Goal& goal : relation.goals) {
    const auto row = goal.builtin != nullptr ? goal.builtin - builtinGoals : 0;
    hash = mixHash(hash, packBytes(goal.kind, goal.source, row, goal.negated, goal.once,
                                   goal.strictCount, goal.delays, goal.suspends));
    hash = mixHash(hash, packBytes(goal.isObservable, goal.keepsItsNames));
    hash = mixHash(hash,
                   packWords(goal.end, goal.terms.count) ^ packWords(goal.fresh.count << 16U, 0));
  }
  for (const std::uint32_t link : relation.links) hash = mixHash(hash, link);
  return hash;
}

template <class Item>
std::span<const Item> moveInto(Arena& arena, std::vector<Item>& items) {
  const std::span<const Item> copy = arena.copy(items);
  items.clear();
  return copy;
}

}  // namespace

Range RelationBuilder::link(std::size_t base) {
  const Range range{static_cast<std::uint32_t>(links.size()),
                    static_cast<std::uint32_t>(stack.size() - base)};
  for (std::size_t i = base; i < stack.size(); ++i) links.push_back(stack[i]);
  stack.resize(base);
  return range;
}

void RelationBuilder::finish(Relation& relation, Arena& arena) {
  relation.variables = moveInto(arena, variables);
  relation.aliases = moveInto(arena, aliases);
  relation.terms = moveInto(arena, terms);
  relation.goals = moveInto(arena, goals);
  relation.links = moveInto(arena, links);
  relation.callees = moveInto(arena, callees);
  relation.hash = hashOf(relation);
}

}  // namespace relata::relations
