#pragma once

#include <cstdint>
#include <vector>

#include "analysis/summaries/symbolic_search.h"

namespace relata::analysis {

/// A `project` that raises an error unless some variables have values.
struct Use {
  GoalPath path;
  /// The variables, as terms of the relation of the `project`.
  std::vector<TermId> terms;
};

/// A use that some branch is certain to reach without the value.
struct UninstantiatedUse {
  enum class Cause : std::uint8_t {
    Undefined,  ///< no goal on those branches defines it
    Late,       ///< `definer` does, afterwards
    Cycle,      ///< each of `cycle` waits for the next, and this is the first
  };
  Cause cause = Cause::Undefined;
  Use use;
  /// Other branches reach it with the value.
  bool sometimes = false;
  /// The root's clauses that only the branches without the value pass through.
  std::vector<GoalId> clauses = {};
  GoalPath definer = {};
  std::vector<Use> cycle = {};
};

/// A parameter that some answers are certain to leave with a variable in it.
struct OpenOutput {
  VariableId parameter = 0;
  /// Other answers may define it.
  bool sometimes = false;
  std::vector<GoalId> clauses = {};
  /// A variable of the root that is part of it and stays unbound; the parameter itself if none.
  VariableId culprit = 0;
};

/// What is certainly not defined when a relation runs. All of it is empty past the budget.
struct InstantiationErrors {
  std::vector<UninstantiatedUse> uses;
  std::vector<OpenOutput> outputs;
  /// The parameters about which no answer says anything.
  std::vector<VariableId> untouched;
  /// When no branch defines all its variables: the fewest that some branch leaves undefined.
  std::vector<VariableId> undefined;
};

/// The parameters of `given` have values; those of `wanted` should end with ground ones.
InstantiationErrors findInstantiationErrors(const Summaries& summaries, RelationId id, Mode given,
                                            Mode wanted, AbstractInterpreter& interpreter);

}  // namespace relata::analysis
