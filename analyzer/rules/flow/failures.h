#pragma once

#include <set>
#include <string>
#include <vector>

#include "rules/flow/goals.h"

namespace relata::rules {

using ConflictIn = analysis::Findings::In<analysis::Conflict>;

/// The relations and queries that have a conflict or a recursion that cannot end, or that call one.
std::set<const core::Expr*> brokenRelations(const Context& context);

/// The conflicts that neither follow from a broken relation nor seem to be meant, and that the
/// project's own unifier cannot overturn.
std::vector<const ConflictIn*> conflictsToReport(const Context& context);

/// "this clause", "this query" or the relation's name.
std::string deadPartOf(const Context& context, const ConflictIn& conflict);

/// Reports at the last of the goals, and notes the others.
void reportConflict(Context& context, const ConflictIn& conflict, std::string message);

}  // namespace relata::rules
