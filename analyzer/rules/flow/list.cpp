#include "rules/flow/list.h"

#include "rules/registry.h"

namespace relata::rules {

std::span<const Rule* const> flowRules() {
  static constexpr const Rule* rules[] = {
      &unguardedRecursionRule, &dependencyCycleRule,      &useBeforeDefineRule,
      &incompleteRule,         &incompleteBranchRule,     &noBaseCaseRule,
      &cyclicTermRule,         &alwaysFailsRule,          &divergentRecursionRule,
      &unboundAnswerRule,      &orderDependentCommitRule, &overlappingClausesRule,
  };
  return rules;
}

}  // namespace relata::rules
