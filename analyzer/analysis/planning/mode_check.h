#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/modes/instantiation.h"
#include "analysis/planning/terminating_order.h"
#include "analysis/termination/loops.h"

namespace relata::analysis {

/// What goes wrong when a query runs, or a relation in one mode.
struct ModeCheck {
  /// For a test that expects ground answers, `outputs` has the variable that is not.
  InstantiationErrors instantiation;
  /// Set when the search never ends: it wants all answers or more than there can be, or it is
  /// caught before the first.
  std::optional<Loop> loop;
  std::vector<Reordering> terminatingOrder;
  /// For a test, or a query with a count, whose every path was followed: the most answers that
  /// it can have.
  std::optional<std::uint64_t> mostAnswers;
  /// For a test that can have no answer at all: where its longest path fails.
  GoalPath deadEnd;
};

ModeCheck checkQuery(const Summaries& summaries, RelationId id, AbstractInterpreter& interpreter);
/// With ground values for `in`, which are to make `out` ground and the search finite.
ModeCheck checkMode(const Summaries& summaries, RelationId id, Mode in, Mode out,
                    AbstractInterpreter& interpreter);
/// With whatever arguments it needs, so that only faults of its own show.
ModeCheck checkAnyMode(const Summaries& summaries, RelationId id, AbstractInterpreter& interpreter);

}  // namespace relata::analysis
