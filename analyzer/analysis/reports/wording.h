#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/summaries/summaries.h"
#include "relations/print.h"

namespace relata::analysis {

/// A goal on one line, cut short when it is long.
std::string goalText(relations::GoalPrinter& printer, const Relation& relation, GoalId id);

/// What a parameter can be, such as `empty list or pair`; empty when it can be anything.
std::string shapeText(const Summaries& summaries, RelationId id, VariableId parameter);

template <class Variables>
std::vector<std::string> namesOf(const relations::GoalPrinter& printer,
                                 const Variables& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const VariableId variable : variables) names.push_back(printer.nameOf(variable));
  return names;
}

/// A printer that keeps the user's names, even where two variables share one.
relations::GoalPrinter printerWithOwnNames(const Relation& relation);

}  // namespace relata::analysis
