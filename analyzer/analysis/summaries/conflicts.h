#pragma once

#include <vector>

#include "analysis/summaries/summaries.h"

namespace relata::analysis {

/// Goals that cannot all hold.
struct Conflict {
  /// The clause that can never give an answer, or 0 for the whole body.
  GoalId dead = 0;
  /// None of them can be left out. In the order of the text.
  std::vector<GoalId> goals;
  /// They would hold if a term could contain itself.
  bool cyclic = false;
};

/// The outermost parts of a relation that fail by accident, whatever its arguments. A clause that
/// only later goals or other choices rule out is a failed guess, and is not among them.
std::vector<Conflict> findConflicts(const Summaries& summaries, RelationId id,
                                    AbstractInterpreter& interpreter);

}  // namespace relata::analysis
