#pragma once

#include "expand/forms/expander.h"

/// The keyword arguments of Racket and Guile. A call passes them all as one more argument, after
/// the others.
namespace relata::expand {

/// `call` in that form; null if it has no keyword. `callee` may be null. Throws `Refusal`.
const Datum* withKeywordsGathered(Expander& expander, const Datum& call, Meaning* callee);

/// A `lambda` that takes its arguments in that form; null if `formals` have no keyword and no
/// `#!optional`.
const Datum* keywordLambda(Expander& expander, const Datum& formals, Items body,
                           const Datum& owner);

}  // namespace relata::expand
