#pragma once

#include <span>

#include "syntax/document.h"
#include "syntax/token.h"

namespace relata {

/// Fills in the forms, comments and language of `document`, and the faults that are not about
/// brackets. Any closer ends any list, and so does the end of the tokens.
void buildForms(std::span<const Token> tokens, Document& document);

}  // namespace relata
