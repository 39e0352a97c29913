#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"

namespace relata::analysis {

/// Goal orders that replace the written ones of some conjunctions. An order may name the goals of
/// a nested conjunction in place of that conjunction.
class GoalOrder {
 public:
  void set(const Goal& conjunction, std::vector<GoalId> order) {
    orders_[&conjunction] = std::move(order);
  }
  bool has(const Goal& conjunction) const { return orders_.contains(&conjunction); }
  /// Stays valid while other conjunctions are set.
  std::span<const GoalId> of(const Relation& relation, const Goal& conjunction) const {
    const auto found = orders_.empty() ? orders_.end() : orders_.find(&conjunction);
    return found != orders_.end() ? found->second : relation.childrenOf(conjunction);
  }
  /// Adds the orders of `other`. False when it orders some conjunction differently.
  bool merge(const GoalOrder& other) {
    bool agree = true;
    for (const auto& [conjunction, order] : other.orders_) {
      agree &= orders_.try_emplace(conjunction, order).first->second == order;
    }
    return agree;
  }

 private:
  std::unordered_map<const Goal*, std::vector<GoalId>> orders_;
};

}  // namespace relata::analysis
