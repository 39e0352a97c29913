#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/loops.h"
#include "analysis/needs.h"
#include "analysis/remedy.h"

namespace relata::analysis {

/// What goes wrong when a query runs, or a relation in one mode.
struct Trial {
  /// For a test that expects ground answers, `outputs` has the variable that is not.
  Needs needs;
  /// Set when the search never ends: it wants all answers or more than there can be, or it is
  /// caught before the first.
  std::optional<Loop> loop;
  std::vector<Reordering> remedy;
  /// For a test, or a query with a count, whose every path was followed: the most answers that
  /// it can have.
  std::optional<std::uint64_t> mostAnswers;
  /// For a test that can have no answer at all: where its longest path fails.
  GoalPath deadEnd;
};

Trial tryQuery(const Knowledge& knowledge, RelationId id, Machine& machine);
/// With ground values for `in`, which are to make `out` ground and the search finite.
Trial tryMode(const Knowledge& knowledge, RelationId id, Mode in, Mode out, Machine& machine);
/// With whatever arguments it needs, so that only faults of its own show.
Trial tryAnyMode(const Knowledge& knowledge, RelationId id, Machine& machine);

}  // namespace relata::analysis
