#pragma once

#include <memory>
#include <vector>

#include "explain/explanation.h"

namespace relata::explain {

/// What `check` says of a query or a test, and of the definitions that it reaches.
struct StaticFindings {
  std::vector<Diagnostic> diagnostics = {};
  /// They keep the diagnostics' files alive.
  std::vector<std::shared_ptr<const Program>> programs = {};
};

/// Leaves out what only another query brings about. Empty when cancelled.
StaticFindings checkReached(const Subject& subject, const core::Expr& start,
                            const Allowance& allowance);

/// An error or a warning.
bool isSerious(const Diagnostic& diagnostic);

Remark remarkOn(const Diagnostic& diagnostic);

/// Whether its rule is one of those that prove an endless search.
bool provesEndless(const Diagnostic& diagnostic);

/// Whether it, or one of its notes, lies in `span`.
bool pointsInto(const Diagnostic& diagnostic, const Span& span);

}  // namespace relata::explain
