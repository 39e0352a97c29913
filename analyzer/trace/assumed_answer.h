#pragma once

#include "syntax/datum.h"
#include "trace/site.h"

namespace relata::trace {

/// The binding map in which the query's answer is `term`, or the empty one without a term. In it
/// `_` is a new variable each time, and `_.0` or `_0` the same one. Nothing when the term does not
/// have the shape of the query's variables. With `isLiteral` those names stay symbols, which only
/// an answer that is at least as general can match.
std::optional<Value> assumeAnswer(SiteRunner& runner, const Datum* term, bool isLiteral = false);

}  // namespace relata::trace
