#pragma once

#include <cstdint>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "analysis/types/grammar.h"

namespace relata::analysis::types {

/// A grammar as a tree automaton over pairs and atoms, so that the rest of a list has a type too.
/// The first states are the types.
class Automaton {
 public:
  using State = std::uint32_t;
  struct Transition {
    enum class Kind : std::uint8_t { Sort, Atom, Pair };
    Kind kind = Kind::Sort;
    Sorts sorts = sort::any;
    /// An atom's, or the tag's.
    std::int64_t value = 0;
    bool isTagged = false;
    State head = anyType;
    State tail = anyType;
    /// Null inside a list.
    const Constructor* constructor = nullptr;
  };

  explicit Automaton(const Grammar& grammar);

  const std::vector<Transition>& operator[](State state) const { return states_[state]; }
  /// `none` for the rest of a list, and for a tag.
  TypeId typeOf(State state) const { return state < typeCount_ ? state : none; }
  bool holdsAll(State state) const;

  /// Whether each constructor of one is among those of the other. `any` goes with everything.
  bool isWithin(State inner, State outer) { return compare(inner, outer, true); }
  /// Whether they may have a term in common.
  bool overlap(State one, State other) { return compare(one, other, false); }

 private:
  Transition transitionOf(const Constructor& constructor);
  State add(const Transition& only);
  bool compare(State one, State other, bool needsAll);
  bool relates(State one, State other, bool needsAll);

  std::vector<std::vector<Transition>> states_;
  std::uint32_t typeCount_;
  std::unordered_map<std::uint64_t, bool> known_[2];
  /// In one comparison: the pairs that are taken to be related, and those found not to be.
  std::set<std::pair<State, State>> assumed_, refuted_;
};

}  // namespace relata::analysis::types
