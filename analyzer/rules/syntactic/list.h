#pragma once

#include "rules/rule.h"

/// The rules that need no flow analysis.
namespace relata::rules {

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

/// Reports the faults that the expander found under the current rule.
void reportExpanderFaults(Context& context);

}  // namespace relata::rules
