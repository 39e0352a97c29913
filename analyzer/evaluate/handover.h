#pragma once

#include "evaluate/evaluate.h"

/// How `Engine::Auto` shares a program's forms between the two engines in the sandbox. Both
/// functions throw `BudgetExhausted` when cancelled.
namespace relata::evaluate {

/// Starts on the native engine. Each form that turns out to reach into the implementation, which
/// the solver has no part of, is evaluated on the imported engine instead. After one that may have
/// changed the implementation, or anything else that later forms see, all the rest are.
void evaluateOnKnown(const Program& program, const Selection& selection, const Options& options,
                     Listener& listener);

/// Starts on the imported engine. A query or test that stops there, and may need a goal which the
/// implementation lacks and Relata supplies, can only be modelled, on the native one.
void evaluateOnUnknown(const Program& program, const Selection& selection, const Options& options,
                       Listener& listener);

}  // namespace relata::evaluate
