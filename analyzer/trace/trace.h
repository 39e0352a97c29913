#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "trace/site.h"

namespace relata::trace {

/// One thing that a branch did. It is no root.
struct TraceEntry {
  enum class Kind : std::uint8_t {
    Test,
    Call,
    Project,
    Clause,     ///< took the clause `index` of the choice at `site`
    Committed,  ///< the question of that clause had an answer
  };

  Kind kind = Kind::Test;
  Site site = {};
  std::uint32_t index = 0;
  /// How many calls and clauses are around it.
  std::uint32_t depth = 0;
  /// The innermost of those, by its place in the trace.
  std::optional<std::size_t> parent = {};
};

/// A branch's entries in the order in which they came about.
using Trace = std::vector<TraceEntry>;

/// A history is a trace as one heap value, which branches share. It starts as `()`.
Value extendHistory(Heap& heap, Value history, const TraceEntry& entry);
Trace traceOf(Runtime& runtime, Value history);

/// The entry `at` or, when that is bundled or has no source, the user's call that led to it.
std::size_t shownEntry(const Trace& trace, std::size_t at);

/// Null for a choice that was not written with clauses.
const core::Clause* clauseOf(const GoalTree& choice, std::uint32_t index);

}  // namespace relata::trace
