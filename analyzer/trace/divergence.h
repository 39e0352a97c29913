#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "scheme/interpreter/interpreter.h"
#include "trace/query.h"
#include "trace/shown_goal.h"

namespace relata::trace {

using namespace scheme;

/// A call that is no more bound than a call of the same relation that it comes from. Whatever led
/// from the one to the other can be repeated for ever, so the search never runs out of branches.
struct Recurrence {
  /// Each is at the place of the user's own code that leads to it. The ancestor has no values.
  ShownGoal call;
  ShownGoal ancestor;
  /// The call itself is in bundled code.
  bool isBundled = false;
  /// The query has only this many answers. Always known when it has a count.
  std::optional<std::uint64_t> answerCount = {};
  /// A short fair search was still finding answers when it stopped.
  bool seemsProductive = false;
};

/// Looks for proof that the dialect's search of `query`, a goal whose form is a `run`, never ends:
/// a recurrence, and with a `limit`, that there are fewer answers than that. It runs no side
/// effect, and ends by the runtime's budget if not before.
std::optional<Recurrence> proveDivergence(Interpreter& interpreter, Value query,
                                          std::optional<std::uint64_t> limit);

std::optional<Recurrence> proveDivergence(const Query& query);

/// The `Diverges` ending.
Ending endingFor(const Recurrence& proof);

}  // namespace relata::trace
