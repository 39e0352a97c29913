#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "solver/compile/goal_tree.h"

namespace relata::solver {

/// Finds the clauses of a large choice that may hold, by hashing the atoms that they equate their
/// arguments with, or parts of those. Any of the arguments will do: a lookup goes by the bound one
/// that leaves the fewest clauses. A clause that it leaves out is one that its guards could reject.
class ClauseIndex {
 public:
  /// Null for a choice that is small, or has too few constants. `isReady` holds of the slots that
  /// are set before the choice.
  static std::shared_ptr<const ClauseIndex> of(Runtime& runtime, const GoalTree& choice,
                                               const std::function<bool(Slot)>& isReady);

  std::size_t clauseCount() const { return clauseCount_; }
  /// The number of the first clause from `from` on that may hold, or else `clauseCount()`.
  std::size_t firstCandidate(Store& store, const Value* slots, std::size_t from) const;

 private:
  /// The clauses that have one atom in one place. In a large table each read misses the cache, so
  /// the first of them is here, and only the others are in `Column::later`.
  struct Bucket {
    std::uint64_t key = 0;
    std::uint32_t first = 0;
    std::uint32_t laterStart = 0;
    std::uint32_t count = 0;
  };
  /// One place in the arguments. Clause numbers ascend within each bucket, and within `unkeyed`.
  struct Column {
    Slot slot = 0;
    std::uint32_t path = 0;
    /// A hash table with open addressing, at most half full.
    std::vector<Bucket> buckets = {};
    std::vector<std::uint32_t> later = {};
    std::vector<std::uint32_t> unkeyed = {};

    /// Where the key is, or else the empty place for it.
    std::size_t placeOf(std::uint64_t key) const;
  };
  struct Entry {
    std::uint32_t clause;
    Value atom;
  };

  void addColumn(Slot slot, std::uint32_t path, std::span<const Entry> entries);

  std::size_t clauseCount_ = 0;
  std::vector<Column> columns_;
};

}  // namespace relata::solver
