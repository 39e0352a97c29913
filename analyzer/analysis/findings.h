#pragma once

#include <memory>
#include <vector>

#include "analysis/analysis.h"
#include "analysis/modes/declarations.h"
#include "analysis/planning/mode_check.h"
#include "analysis/summaries/conflicts.h"
#include "analysis/summaries/recursion.h"
#include "analysis/symbolic/commits.h"
#include "analysis/types/slips.h"
#include "analysis/types/types.h"

namespace relata::analysis {

/// What is wrong in the entry's relations and queries, by the numbers of their goals. The rules
/// put it into words.
struct Findings {
  template <class Finding>
  struct In {
    RelationId relation = 0;
    Finding finding;
  };
  struct Tried {
    RelationId relation = 0;
    /// Null for a query, and for a relation tried in any mode.
    const DeclaredMode* mode = nullptr;
    std::shared_ptr<const ModeCheck> modeCheck;
  };

  std::vector<In<Conflict>> conflicts;
  std::vector<In<EarlyCommit>> commits;
  std::vector<CallCycle> unguarded;
  /// None of them is unguarded as well.
  std::vector<CallCycle> baseless;
  std::vector<Tried> modeChecks;
};

Findings collectFindings(const Program& program, const Summaries& summaries,
                         const Declarations& declarations, Budget& budget, Memo* memo);

/// Each lives as long as the analysis.
const Findings& findingsOf(const Analysis& analysis);
const Summaries& summariesOf(const Analysis& analysis);
const types::TypeFindings& typeFindingsOf(const Analysis& analysis);
const Declarations& declarationsOf(const Analysis& analysis);
/// Worked out at the first call, since diagnostics do not need it.
const types::Types& typesOf(const Analysis& analysis);

}  // namespace relata::analysis
