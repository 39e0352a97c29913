#pragma once

#include "base/arena.h"
#include "solver/compile/goal_code.h"

namespace relata::solver {

/// Whether a search may work on a branch before its turn.
enum class Timing : std::uint8_t {
  /// It may, and the order of answers is rebuilt from the suspensions that it counted.
  RunAhead,
  /// Every goal runs at the very turn at which the dialect runs it, as side effects need.
  Exact,
  /// Answers may come in any order, so no suspension or join is recorded. Code with a
  /// committed choice, which depends on that order, throws `RanAheadTooFar` when it is compiled.
  Free,
};

struct EmitOptions {
  Timing timing = Timing::RunAhead;
  /// Whether the program can print a disequality, the only place where the variables' ages show.
  bool agesCount = true;
  /// Whether small relations become part of their callers.
  bool inlines = true;
};

/// Fills in the code of a lowered relation whose `observed` is complete. Adds to its slots.
void emitCode(Runtime& runtime, CompiledRelation& relation, const EmitOptions& options,
              Arena& arena);

}  // namespace relata::solver
