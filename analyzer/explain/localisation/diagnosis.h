#pragma once

#include <optional>
#include <vector>

#include "explain/localisation/repair.h"
#include "explain/static_findings.h"

namespace relata::explain {

/// All that is found out about one test. For one that does not fail, only its own evidence.
struct Diagnosis {
  CodeMap map;
  std::vector<TestEvidence> tests = {};
  std::size_t focus = 0;
  StaticFindings findings = {};
  /// The region of a repair comes first.
  std::vector<Suspect> suspects = {};
  std::optional<Repair> repair = {};
};

Diagnosis diagnoseTest(const Subject& subject, const core::Test& test,
                       const SharedAllowance& allowance);

}  // namespace relata::explain
