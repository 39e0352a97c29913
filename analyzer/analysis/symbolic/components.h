#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace relata::analysis {

/// The strongly connected components of a graph, each numbered after all those that it reaches.
class Components {
 public:
  using Successors = std::function<std::span<const std::uint32_t>(std::uint32_t)>;

  Components(std::size_t nodeCount, const Successors& successors);

  std::uint32_t count() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  std::uint32_t of(std::uint32_t node) const { return componentOf_[node]; }
  /// In ascending order.
  std::span<const std::uint32_t> members(std::uint32_t component) const {
    return {nodes_.data() + starts_[component], starts_[component + 1] - starts_[component]};
  }
  /// An edge is on a cycle exactly when its ends are together.
  bool together(std::uint32_t one, std::uint32_t other) const { return of(one) == of(other); }
  /// Where a node stands among the members of its component.
  std::uint32_t placeOf(std::uint32_t node) const;

 private:
  std::vector<std::uint32_t> componentOf_;
  std::vector<std::uint32_t> nodes_;
  std::vector<std::uint32_t> starts_ = {0};
};

}  // namespace relata::analysis
