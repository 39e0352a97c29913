#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "rules/fix.h"

namespace relata::rules {

/// A fix, and the diagnostic that it is meant to remove.
struct ProposedFix {
  const Diagnostic* diagnostic = nullptr;
  const Fix* fix = nullptr;
};

/// Checks fixes by applying them to a copy of the entry, and checking that. It borrows all that it
/// is given.
class FixTrial {
 public:
  /// `diagnostics` are all those of `program`.
  FixTrial(const Program& program, std::span<const Diagnostic> diagnostics, const Reload& reload,
           const CheckOptions& options)
      : program_(program), diagnostics_(diagnostics), reload_(reload), options_(options) {}

  /// The program after `fixes`, which do not meet. Absent unless each removes its diagnostic, and
  /// they add no error. Errors that a syntax error held back do not count as added.
  std::optional<FixResult> apply(std::span<const ProposedFix> fixes) const;

 private:
  const Program& program_;
  std::span<const Diagnostic> diagnostics_;
  const Reload& reload_;
  const CheckOptions& options_;
};

}  // namespace relata::rules
