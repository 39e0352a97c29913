#include "rules/registry.h"

#include <algorithm>
#include <vector>

#include "rules/spelling.h"
#include "rules/syntactic/list.h"

namespace relata::rules {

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
