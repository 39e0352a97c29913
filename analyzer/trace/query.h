#pragma once

#include <functional>

#include "base/ending.h"
#include "expand/core/core.h"

namespace relata::scheme {
class Interpreter;
class Value;
}  // namespace relata::scheme

namespace relata::solver {
class Answers;
}

namespace relata::trace {

/// A query in its program. This layer searches it, and leaves reaching it to the caller.
struct Query {
  /// `goal` has the query as its form, and holds the values of the variables around it. Other
  /// endings than those it returns are thrown.
  using Search = std::function<Ending(scheme::Interpreter& interpreter, scheme::Value goal,
                                      solver::Answers& answers)>;

  const core::Run& form;
  /// Evaluates what leads to the query, and then `search` in the place of its own. Gives the
  /// ending.
  std::function<Ending(const Search& search)> solveBy;
};

}  // namespace relata::trace
