#pragma once

#include <map>
#include <utility>
#include <vector>

#include "analysis/summaries/summaries.h"

namespace relata::analysis {

/// Which ground arguments make which others ground. Works on demand, for one thread at a time.
class Groundness {
 public:
  explicit Groundness(const Summaries& summaries) : summaries_(summaries) {}

  /// The parameters that are ground in every answer, if those of `mode` are. Goal order plays no
  /// part in this.
  Mode after(RelationId id, Mode mode);

 private:
  using Call = std::pair<RelationId, Mode>;
  /// The calls within one component whose results are still being weakened.
  struct Fixpoint {
    std::uint32_t component = 0;
    std::vector<Call> calls;
  };

  void solve();

  const Summaries& summaries_;
  std::map<Call, Mode> results_;
  std::vector<Fixpoint> open_;
};

}  // namespace relata::analysis
