#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/types/grammar.h"
#include "workspace/inspection/answer_parts.h"

namespace relata::workspace {

/// Each answer, which is a list of arguments, as a call of `name`. In place of each variable stands
/// a small value of the type that belongs there.
std::vector<std::string> callsWithValues(std::string_view name,
                                         const std::vector<AnswerParts>& answers,
                                         const analysis::types::Grammar& grammar,
                                         std::span<const analysis::types::TypeId> parameters);

}  // namespace relata::workspace
