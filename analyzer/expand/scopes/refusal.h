#pragma once

#include <string>
#include <utility>
#include <vector>

#include "base/diagnostic.h"
#include "syntax/datum.h"

namespace relata::expand {

/// Thrown where a form cannot be expanded. The nearest enclosing expression becomes `Opaque`.
struct Refusal {
  /// The user's mistake is here. Null for valid code that Relata does not support.
  const Datum* fault = nullptr;
  std::string message;
  std::vector<Fix> fixes = {};
};

/// Thrown when expansion passes a limit. The whole top-level form is given up.
struct LimitPassed {
  std::string message;
};

[[noreturn]] inline void malformed(const Datum& at, std::string message,
                                   std::vector<Fix> fixes = {}) {
  throw Refusal{&at, std::move(message), std::move(fixes)};
}

/// `what` completes "... is not supported".
[[noreturn]] inline void unsupported(const std::string& what) {
  throw Refusal{nullptr, what + " is not supported"};
}

}  // namespace relata::expand
