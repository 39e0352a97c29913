#include "rules/registry.h"

namespace relata::rules {

std::span<const Rule* const> flowRules() { return {}; }

}  // namespace relata::rules
