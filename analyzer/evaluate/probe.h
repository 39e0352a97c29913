#pragma once

#include <string>
#include <vector>

#include "evaluate/evaluate.h"

namespace relata::solver {
class Store;
}

namespace relata::evaluate {

struct ProbeResult {
  Ending ending = {};
  std::string text = {};
  /// A goal is true when it has an answer.
  bool isTrue = false;
};

/// The `ExpandOptions::query` that makes a program a probe: a Scheme expression over the local
/// names of a paused search.
std::string probeText(const std::vector<std::string>& names, const std::string& expression);

/// `values` are those of the names, in the store's current branch. The probe runs on copies without
/// their constraints, in an evaluation of its own, so it cannot disturb the search.
ProbeResult runProbe(const Program& probe, const Allowance& allowance, solver::Store& store,
                     const std::vector<scheme::Value>& values);

}  // namespace relata::evaluate
