#pragma once

#include "rules/rule.h"

namespace relata::rules {

// In syntactic/: the rules that need no flow analysis.
extern const Rule syntaxErrorRule;
extern const Rule malformedFormRule;
extern const Rule unboundNameRule;
extern const Rule wrongArityRule;
extern const Rule notAGoalRule;
extern const Rule hostCallOnLogicVariableRule;
extern const Rule discardedGoalRule;
extern const Rule goalAsConditionRule;
extern const Rule missingUnquoteRule;
extern const Rule unquoteUnderQuoteRule;
extern const Rule quoteInPatternRule;
extern const Rule shadowedVariableRule;
extern const Rule missingImportRule;
extern const Rule notImportedRule;
extern const Rule loadInModuleRule;
extern const Rule alwaysHoldsRule;
extern const Rule nestedRunRule;
extern const Rule opaqueTermRule;
extern const Rule badCountRule;
extern const Rule importCycleRule;
extern const Rule badDirectiveRule;
extern const Rule unusedVariableRule;
extern const Rule duplicateClauseRule;

// In flow/: those that rest on the analysis of goals.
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

// In types/: those that rest on the types of terms.
extern const Rule mistypedTagRule;
extern const Rule wrongFieldCountRule;
extern const Rule misplacedDotRule;
extern const Rule itemForListRule;
extern const Rule swappedTermsRule;
extern const Rule unmatchedTagRule;
extern const Rule recursionOnWholeRule;
extern const Rule typeMismatchRule;
extern const Rule missingCaseRule;

/// Reports the faults that the expander found under the current rule.
void reportExpanderFaults(Context& context);

}  // namespace relata::rules
