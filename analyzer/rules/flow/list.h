#pragma once

#include "rules/rule.h"

/// The rules that rest on the analysis of goals.
namespace relata::rules {

extern const Rule unguardedRecursionRule;
extern const Rule dependencyCycleRule;
extern const Rule useBeforeDefineRule;
extern const Rule incompleteRule;
extern const Rule incompleteBranchRule;
extern const Rule noBaseCaseRule;
extern const Rule cyclicTermRule;
extern const Rule alwaysFailsRule;
extern const Rule divergentRecursionRule;
extern const Rule unboundAnswerRule;
extern const Rule orderDependentCommitRule;
extern const Rule overlappingClausesRule;

}  // namespace relata::rules
