#pragma once

#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"

namespace relata::analysis {

/// A committed choice that asks about a variable before the goal that gives it a value.
struct EarlyCommit {
  GoalId choice = 0;
  VariableId variable = 0;
  GoalId definer = 0;
};

std::vector<EarlyCommit> findEarlyCommits(const Relation& relation);

}  // namespace relata::analysis
