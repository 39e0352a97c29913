#include "rules/registry.h"

#include <algorithm>
#include <vector>

#include "rules/list.h"
#include "rules/spelling.h"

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

std::span<const Rule* const> typeRules() {
  static constexpr const Rule* rules[] = {
      &mistypedTagRule,      &wrongFieldCountRule, &misplacedDotRule,
      &itemForListRule,      &swappedTermsRule,    &unmatchedTagRule,
      &recursionOnWholeRule, &typeMismatchRule,    &missingCaseRule,
  };
  return rules;
}

std::span<const Rule* const> allRules() {
  static const std::vector<const Rule*> rules = [] {
    std::vector<const Rule*> all = {
        &syntaxErrorRule,    &malformedFormRule,   &unboundNameRule,
        &wrongArityRule,     &notAGoalRule,        &hostCallOnLogicVariableRule,
        &discardedGoalRule,  &goalAsConditionRule, &unquoteUnderQuoteRule,
        &missingUnquoteRule, &quoteInPatternRule,  &shadowedVariableRule,
        &missingImportRule,  &importCycleRule,     &badDirectiveRule,
        &unusedVariableRule, &duplicateClauseRule, &loadInModuleRule,
        &notImportedRule,    &alwaysHoldsRule,     &nestedRunRule,
        &opaqueTermRule,     &badCountRule,
    };
    all.insert(all.end(), typeRules().begin(), typeRules().end());
    all.insert(all.end(), flowRules().begin(), flowRules().end());
    std::stable_sort(all.begin(), all.end(),
                     [](const Rule* a, const Rule* b) { return a->severity < b->severity; });
    return all;
  }();
  return rules;
}

const Rule* findRule(std::string_view name) {
  for (const Rule* rule : allRules()) {
    if (rule->name == name) return rule;
  }
  return nullptr;
}

const Rule* nearestRule(std::string_view name) {
  SpellingMatch match(name);
  for (const Rule* rule : allRules()) match.offer(rule->name);
  return findRule(match.best());
}

}  // namespace relata::rules
