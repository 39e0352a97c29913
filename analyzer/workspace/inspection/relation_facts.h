#pragma once

#include <string>
#include <vector>

#include "analysis/reports/reports.h"

/// The analysis in plain sentences and the user's own names, which stand in backticks. A fact that
/// would tell the reader nothing is left out.
namespace relata::workspace {

/// What a relation needs and gives, and in which directions it ends.
std::vector<std::string> factsOfRelation(const analysis::RelationReport& report);

/// What holds of the answers that a query has yet to find.
std::vector<std::string> factsOfUnfinishedQuery(const analysis::RelationReport& report);

/// The items of `names` at the places where a mode such as `(in ? out)` has `word`.
std::vector<std::string> namesInMode(std::string_view mode, std::string_view word,
                                     const std::vector<std::string>& names);

}  // namespace relata::workspace
