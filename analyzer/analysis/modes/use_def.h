#pragma once

#include <vector>

#include "analysis/modes/groundness.h"

namespace relata::analysis {

/// What an atomic goal can do to its variables, in one direction or another. Both are in order.
struct UseDef {
  std::vector<VariableId> uses;
  std::vector<VariableId> defines;
};

/// Of a `project`, only the uses of its own: the goals inside have theirs.
UseDef useDefOf(Groundness& groundness, const Relation& relation, const Goal& goal);

}  // namespace relata::analysis
