#pragma once

#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"

namespace relata::analysis {

/// A committed choice that asks about a variable before a goal that may give it a value: a
/// unification that does, or a call that is passed it.
struct EarlyCommit {
  GoalId choice = 0;
  VariableId variable = 0;
  GoalId definer = 0;
};

/// By choice, and then by definer.
std::vector<EarlyCommit> findEarlyCommits(const Relation& relation);

}  // namespace relata::analysis
