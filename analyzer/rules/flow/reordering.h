#pragma once

#include <span>

#include "rules/flow/goals.h"

/// Fixes that move goals.
namespace relata::rules {

/// Adds the edits that put the goals of a conjunction in `order`; each takes another's place, and
/// comments stay where they are. False when they are not all written in the entry's own text.
bool addReordering(const Context& context, const GoalAt& conjunction,
                   std::span<const relations::GoalId> order, Fix& fix);

/// Offers to put `earlier` after `later`, two goals of one relation, if they share a
/// conjunction in which nothing else stands in the way: no effect, `var?` or other commit.
void offerToMoveAfter(const Context& context, const GoalAt& earlier, const GoalAt& later,
                      Diagnostic& diagnostic);

}  // namespace relata::rules
