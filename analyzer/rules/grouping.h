#pragma once

#include <vector>

#include "rules/rule.h"

/// Puts one diagnostic in place of many that have one cause. Each function takes diagnostics in the
/// order of the text.
namespace relata::rules {

/// Prose and pasted answers are one fault, however many names in them are unbound.
void groupStrayText(const Document& document, std::vector<Diagnostic>& diagnostics);

/// Reports each unbound name once, and all of them as one when the file seems to need another that
/// it does not import.
void groupUnboundNames(const Context& context, std::vector<Diagnostic>& diagnostics);

}  // namespace relata::rules
