#include "workspace/inspection/hints.h"

#include <algorithm>
#include <chrono>

#include "analysis/reports/reports.h"
#include "base/printable.h"
#include "base/text.h"
#include "syntax/walk.h"
#include "workspace/inspection/evaluation.h"
#include "workspace/inspection/relation_facts.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

/// So that one endless query leaves time for the rest of the screen.
constexpr int hintTimeDivisor = 6;
constexpr std::size_t argumentCharacters = 16;

std::vector<std::string> argumentsOf(const Document& document, const Span& call) {
  std::vector<std::string> arguments;
  for (const Datum* form : pathAt(document, call.begin + 1)) {
    if (form->span != call || form->items.empty()) continue;
    for (const Datum* item : form->items.subspan(1)) {
      arguments.push_back(printable(excerpt(item->span.text(), argumentCharacters)));
    }
  }
  return arguments;
}

}  // namespace

std::vector<Hint> answerHints(const Revision& revision, const Span& range,
                              const evaluate::Options& options) {
  const Snapshot& snapshot = revision.snapshot(options.allowance.cancellation);
  const auto deadline = std::chrono::steady_clock::now() + options.allowance.time;
  evaluate::Options share = options;
  share.allowance.time /= hintTimeDivisor;
  std::vector<Hint> hints;
  for (const Query& query : queriesOf(*snapshot.program)) {
    const Span& span = query.run->span;
    const auto isAround = [&](const Span& form) { return form.contains(span); };
    if (query.inTest || !range.touches(span.end) ||
        std::ranges::any_of(snapshot.document().repaired, isAround)) {
      continue;
    }
    hints.push_back({span.end, previewOf(revision, *query.run, share)});
    if (std::chrono::steady_clock::now() > deadline) break;
  }
  return hints;
}

std::vector<Hint> modeHints(const Snapshot& snapshot, const Span& range) {
  std::vector<Hint> hints;
  if (!snapshot.program->usesMiniKanren) return hints;
  for (const analysis::CallMode& call : analysis::callModesIn(*snapshot.analysis, range)) {
    const auto around = analysis::relationAt(*snapshot.analysis, *range.file, call.call.begin);
    if (!around || around->isQuery) continue;
    const std::vector<std::string> arguments = argumentsOf(snapshot.document(), call.call);
    const std::string given = join(namesInMode(call.mode, "in", arguments), ", ");
    const std::string found = join(namesInMode(call.mode, "out", arguments), ", ");
    if (given.empty() || found.empty()) continue;
    hints.push_back({call.call.end, "finds " + found,
                     format("In this file's queries and declared modes, this call is always given "
                            "{}, and finds {}.",
                            given, found)});
  }
  return hints;
}

}  // namespace relata::workspace
