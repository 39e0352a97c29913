#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/knowledge.h"
#include "relations/print.h"

namespace relata::analysis {

/// A goal on one line, cut short when it is long.
std::string goalText(relations::Printer& printer, const Relation& relation, GoalId id);

/// What a parameter can be, such as `empty list or pair`; empty when it can be anything.
std::string shapeText(const Knowledge& knowledge, RelationId id, VariableId parameter);

/// A printer that keeps the user's names, even where two variables share one.
relations::Printer printerWithOwnNames(const Relation& relation);

}  // namespace relata::analysis
