#include "workspace/inspection/hints.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "analysis/reports/reports.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

/// So that one endless query leaves time for the rest of the screen.
constexpr int hintTimeDivisor = 6;

}  // namespace

std::vector<Hint> answerHints(const Revision& revision, const Span& range,
                              const Allowance& allowance) {
  const Snapshot& snapshot = revision.snapshot(allowance.cancellation);
  const auto deadline = std::chrono::steady_clock::now() + allowance.time;
  Allowance share = allowance;
  share.time /= hintTimeDivisor;
  std::vector<Hint> hints;
  for (const Query& query : queriesOf(*snapshot.program)) {
    const Span& span = query.run->span;
    const auto isAround = [&](const Span& form) { return form.contains(span); };
    if (query.inTest || !range.touches(span.end) ||
        std::ranges::any_of(snapshot.document().repaired, isAround)) {
      continue;
    }
    std::string label = previewOf(revision, *query.run, share);
    if (!label.empty()) hints.push_back({span.end, std::move(label)});
    if (std::chrono::steady_clock::now() > deadline) break;
  }
  return hints;
}

std::vector<Hint> modeHints(const Snapshot& snapshot, const Span& range) {
  std::vector<Hint> hints;
  if (!snapshot.program->usesMiniKanren) return hints;
  for (analysis::CallMode& call : analysis::callModesIn(*snapshot.analysis, range)) {
    hints.push_back({call.call.end, std::move(call.mode)});
  }
  return hints;
}

}  // namespace relata::workspace
