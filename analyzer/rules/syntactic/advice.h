#pragma once

#include <string>

#include "rules/rule.h"
#include "rules/semantic_index.h"

/// Advice and fixes that several rules give.
namespace relata::rules {

/// Points to `=/=`, and says so when the dialect lacks it.
std::string disequalityAdvice(Dialect dialect);
/// Ends the message about `(not goal)` or its like. Offers `=/=` when the goal is a `==`.
void adviseAgainstNegation(const Program& program, const Span& negation, Diagnostic& diagnostic);

/// What to write in place of `(map relation items)` or a `list` of goals; empty for other code.
std::string adviceOnListOfGoals(const SemanticIndex& semanticIndex, const core::Expr& expr,
                                const Surroundings& place);

/// Offers to wrap the goal at `place` in a `project` of `variable`, a reference inside it.
void offerProject(const core::Expr& variable, const Surroundings& place, Diagnostic& diagnostic);

}  // namespace relata::rules
