#pragma once

#include <string>
#include <vector>

#include "rules/flow/goals.h"

namespace relata::rules {

/// A `project` that lacks a value, as seen from a relation or a query of the entry.
struct InstantiationError {
  const analysis::Findings::Tried* modeCheck = nullptr;
  const analysis::UninstantiatedUse* use = nullptr;
  /// From a goal of that relation down to the `project`.
  std::vector<GoalAt> goals;

  /// "this `project` computes with `n`", or the same of the relation that is called.
  std::string need() const;
  /// Reports it at the first of `goals`, with a note at the `project` if that is elsewhere.
  Diagnostic& report(Context& context, std::string message) const;
};

/// Those of one cause, less the ones that are the fault of a relation that is called.
std::vector<InstantiationError> uninstantiatedUses(const Context& context,
                                                   analysis::UninstantiatedUse::Cause cause);

std::string variablesOf(const relations::Relation& relation, const analysis::Use& use);

/// Reports at the parameter, which a mode declares `out` or a test expects a value for. Null when
/// the test's answers may show an unbound variable in a form of their own.
Diagnostic* reportOpenOutput(Context& context, const analysis::Findings::Tried& tried,
                             const analysis::OpenOutput& output);

}  // namespace relata::rules
