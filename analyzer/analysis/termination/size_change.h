#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/summaries/sizes.h"

namespace relata::analysis {

/// How the ground arguments of a call compare with the ground parameters of its caller.
struct SizeChange {
  struct Arc {
    VariableId parameter = 0;
    VariableId argument = 0;
    Change change = Change::NoLarger;
    // NOLINTNEXTLINE(modernize-use-nullptr): the comparison with 0 is the compiler's own
    auto operator<=>(const Arc&) const = default;
  };

  /// Nodes of the graph of calls.
  std::uint32_t caller = 0;
  std::uint32_t callee = 0;
  /// In order, with none that is `Unknown`.
  std::vector<Arc> arcs;
  // NOLINTNEXTLINE(modernize-use-nullptr): the comparison with 0 is the compiler's own
  auto operator<=>(const SizeChange&) const = default;
};

/// The size-change principle: whether every endless chain of these calls would shrink some ground
/// term for ever, which cannot be. False as well when that takes too long to tell.
bool alwaysDescends(std::span<const SizeChange> calls);

}  // namespace relata::analysis
