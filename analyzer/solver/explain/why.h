#pragma once

#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "solver/solver.h"

namespace relata::solver {

/// Plain text, with the user's code in backticks.
struct Explanation {
  /// The query as the dialect's own search ran it.
  QueryResult result = {};
  /// One or two sentences.
  std::string summary = {};
  /// In the order in which to read them. A note that is about no one place has no span.
  std::vector<Note> notes = {};
};

/// Says why a query has no answer or does not end, and whether another goal order or strategy
/// ends. Of any other query it says how it ended, with no notes. `options.allowance` covers all of
/// the work together. With `known`, a result of `runQuery` under `interleave`, the query is not
/// run again.
Explanation explain(const Program& program, const core::Run& query, const Options& options,
                    const QueryResult* known = nullptr);

}  // namespace relata::solver
