#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "meaning/definitions.h"

/// Which variables Scheme code needs the values of, and under which tests.
namespace relata::meaning {

/// Whether a call with `count` arguments raises an error on a logic variable at `index`.
bool needsValue(const core::Primitive& primitive, std::size_t index, std::size_t count);

/// A predicate such as `pair?`, which raises no error and is false of a logic variable.
bool isTypeTest(const core::Primitive& primitive);

/// What is certain of some code while a name in it holds a logic variable.
struct UnboundOutcome {
  /// A call that raises an error on that variable, whichever way the tests before it go.
  const core::Call* failure = nullptr;
  /// Whether its value counts as true.
  std::optional<bool> truth = {};
};

/// Follows the tests that the variable decides. It looks a few calls deep, and may miss a failure.
UnboundOutcome evaluateWithUnbound(const core::Binding& name, const core::Expr& expr,
                                   const Definitions& definitions);

/// For each variable of a `project`, whether the body computes with its value. One that only goes
/// into unifications and constraints means the same whenever the `project` runs.
std::vector<bool> computedVariablesOf(const core::Project& project, const Definitions& definitions);

/// Whether a `project` is certain to raise an error when its variable `name` is unbound.
bool failsWithUnbound(const core::Binding& name, const core::Project& project,
                      const Definitions& definitions);

}  // namespace relata::meaning
