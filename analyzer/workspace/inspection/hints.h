#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"
#include "workspace/documents/revision.h"

namespace relata::workspace {

/// A few words to show inside the text.
struct Hint {
  std::uint32_t offset = 0;
  std::string label;
  std::string tooltip = {};
};

/// The first answers of each query that ends in `range`, after it. A test shows its own answers, so
/// its query gets none. The queries share `options.allowance`; those that it does not reach are
/// left out.
std::vector<Hint> answerHints(const Revision& revision, const Span& range,
                              const evaluate::Options& options);

/// After each call in `range` that always computes some arguments from others: which it finds. A
/// query's own calls get none, since its answers say more.
std::vector<Hint> modeHints(const Snapshot& snapshot, const Span& range);

}  // namespace relata::workspace
