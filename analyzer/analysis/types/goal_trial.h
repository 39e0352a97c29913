#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/types/slip.h"
#include "analysis/types/typing.h"

/// Judges one goal by the types that all the others give.
namespace relata::analysis::types {

struct Candidate {
  Slip slip;
  StatementId statement = 0;
  /// How much of the edited goal the others bear out.
  std::uint32_t support = 0;
};

/// By variable: the variable whose pattern it is a part of, in the head of a clause; or `none`.
std::vector<std::uint32_t> wholesOf(const Patterns& patterns);

/// The edit that best makes a statement agree with `typing`, which has all the others; nothing if
/// it agrees already, or the evidence is weak. `patterns` and `typing` are left as they were.
std::optional<Candidate> findBetterGoal(Patterns& patterns, Typing& typing,
                                        const std::vector<std::uint32_t>& wholes, StatementId id,
                                        const Scheme& callee);

}  // namespace relata::analysis::types
