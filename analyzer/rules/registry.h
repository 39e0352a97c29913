#pragma once

#include <span>
#include <string_view>

#include "rules/rule.h"

namespace relata::rules {

/// Every rule. Of two that report the same span, the earlier is kept.
std::span<const Rule* const> allRules();

/// The part of `allRules` that rests on flow analysis.
std::span<const Rule* const> flowRules();
/// Those that rest on the types of terms.
std::span<const Rule* const> typeRules();

/// Null when there is no such rule.
const Rule* findRule(std::string_view name);

/// The rule that `name` is probably a misspelling of, or null.
const Rule* nearestRule(std::string_view name);

}  // namespace relata::rules
