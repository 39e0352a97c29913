#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "analysis/analysis.h"
#include "analysis/findings.h"
#include "analysis/modes/call_mode.h"
#include "analysis/planning/planner.h"

namespace relata::analysis {

/// Only this folder looks inside.
class Analysis {
 public:
  Analysis(std::shared_ptr<const Program> analyzed, Budget& budget, Memo* memo);

  /// What reports have worked out so far.
  struct OnDemand {
    std::mutex mutex;
    Planner written;
    Planner best;
    std::optional<std::vector<CallMode>> callModes = {};
  };

  const std::shared_ptr<const Program> program;
  const std::unique_ptr<const relations::Model> model;
  const Summaries summaries;
  const Declarations declarations;
  const Findings findings;
  const types::TypeFindings typeFindings;
  mutable OnDemand onDemand;
  /// Apart from `onDemand`, so that a report may ask for them while it holds that mutex.
  mutable std::once_flag typesInferred;
  mutable types::Types types;
};

}  // namespace relata::analysis
