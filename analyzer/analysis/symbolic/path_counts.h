#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"

namespace relata::analysis {

/// Counts the paths on which a value is there and those on which it is not, by their clauses.
class PathCounts {
 public:
  void count(bool defined, std::span<const GoalId> clauses) {
    (defined ? anyDefined_ : anyLacking_) = true;
    (defined ? defining_ : lacking_).insert(clauses.begin(), clauses.end());
  }
  bool anyDefined() const { return anyDefined_; }
  bool anyLacking() const { return anyLacking_; }

  /// The outermost clauses that only paths without the value pass through.
  std::vector<GoalId> clausesToBlame(const Relation& relation) const {
    std::vector<GoalId> blamed;
    for (const GoalId id : lacking_) {
      if (defining_.contains(id) || !anyDefined_) continue;
      if (blamed.empty() || !relation.encloses(blamed.back(), id)) blamed.push_back(id);
    }
    return blamed;
  }

 private:
  bool anyDefined_ = false;
  bool anyLacking_ = false;
  std::set<GoalId> defining_;
  std::set<GoalId> lacking_;
};

}  // namespace relata::analysis
