#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/diagnostic.h"
#include "solver/scheme/interpreter.h"

namespace relata::solver {

/// A call that is no more bound than a call of the same relation that it comes from. Whatever led
/// from the one to the other can be repeated for ever, so the search never runs out of branches.
struct Recurrence {
  /// Each is the text of a call, at the place of the user's own code that leads to it.
  Note call;
  Note ancestor;
  /// What the names in `call` stand for; may be empty.
  std::string values;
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

/// The `Diverges` ending.
Ending endingFor(const Recurrence& proof);

}  // namespace relata::solver
