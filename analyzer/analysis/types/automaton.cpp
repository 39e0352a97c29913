#include "analysis/types/automaton.h"

#include <algorithm>

#include "analysis/types/declared.h"

namespace relata::analysis::types {

Automaton::Automaton(const Grammar& grammar)
    : states_(grammar.size()), typeCount_(static_cast<std::uint32_t>(grammar.size())) {
  std::unordered_map<const Constructor*, Transition> made;
  for (TypeId type = 0; type < typeCount_; ++type) {
    for (const Constructor* constructor : alternativesOf(grammar, type)) {
      const auto [entry, isNew] = made.try_emplace(constructor);
      if (isNew) entry->second = transitionOf(*constructor);
      states_[type].push_back(entry->second);
    }
  }
}

Automaton::State Automaton::add(const Transition& only) {
  states_.push_back({only});
  return static_cast<State>(states_.size() - 1);
}

Automaton::Transition Automaton::transitionOf(const Constructor& constructor) {
  using Kind = Transition::Kind;
  if (constructor.kind == Constructor::Kind::Include) {
    return {.sorts = sortsOfBuiltin(constructor.tail), .constructor = &constructor};
  }
  if (constructor.kind == Constructor::Kind::Atom) {
    return {.kind = Kind::Atom,
            .sorts = constructor.sorts,
            .value = constructor.value,
            .constructor = &constructor};
  }
  Transition list{.kind = Kind::Pair, .sorts = sort::pair, .tail = constructor.tail};
  if (list.tail == none) list.tail = add({.kind = Kind::Atom, .sorts = sort::empty});
  for (std::size_t i = constructor.fields.size(); i-- > 0;) {
    list.head = constructor.fields[i];
    if (i > 0 || constructor.tag) list.tail = add(list);
  }
  if (constructor.tag) {
    list.isTagged = true;
    list.value = static_cast<std::int64_t>(constructor.tag.hash());
    list.head = add({.kind = Kind::Atom, .sorts = sort::symbol, .value = list.value});
  }
  list.constructor = &constructor;
  return list;
}

bool Automaton::holdsAll(State state) const {
  return std::ranges::any_of(states_[state],
                             [](const Transition& each) { return each.sorts == sort::any; });
}

bool Automaton::compare(State one, State other, bool needsAll) {
  if (one == other) return true;
  const auto [entry, isNew] =
      known_[needsAll ? 1 : 0].try_emplace(std::uint64_t{one} << 32U | other);
  if (isNew) {
    assumed_.clear();
    refuted_.clear();
    entry->second = relates(one, other, needsAll);
  }
  return entry->second;
}

/// Errs towards true: an assumption is not taken back, and a long comparison ends in one.
bool Automaton::relates(State one, State other, bool needsAll) {
  constexpr std::size_t mostPairs = 2'000;
  if (one == other || holdsAll(one) || holdsAll(other)) return true;
  if (refuted_.contains({one, other})) return false;
  if (assumed_.size() > mostPairs || !assumed_.emplace(one, other).second) return true;
  const auto hasLike = [&](const Transition& left) {
    return std::ranges::any_of(states_[other], [&](const Transition& right) {
      if (left.sorts != right.sorts) return false;
      if (left.kind == Transition::Kind::Pair) {
        if (left.isTagged && right.isTagged && left.value != right.value) return false;
        return relates(left.head, right.head, needsAll) && relates(left.tail, right.tail, needsAll);
      }
      if (right.kind == Transition::Kind::Sort) return true;
      return left.kind == Transition::Kind::Sort ? !needsAll : left.value == right.value;
    });
  };
  const bool holds = needsAll ? std::ranges::all_of(states_[one], hasLike)
                              : std::ranges::any_of(states_[one], hasLike);
  if (!holds) refuted_.emplace(one, other);
  return holds;
}

}  // namespace relata::analysis::types
