#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "solver/solver.h"

namespace relata::solver {

class SiteRunner;

/// `limit` is how many answers the query asks for; absent for all.
using Inspection = std::function<void(SiteRunner& runner, std::optional<std::uint64_t> limit)>;

/// Evaluates what leads to `query`, as `runQuery` does, and then `inspection` in the place of its
/// search. Gives whatever cut that short.
Ending inspectQuery(const Program& program, const core::Run& query, const Options& options,
                    const Inspection& inspection);

}  // namespace relata::solver
