#pragma once

#include <string_view>
#include <vector>

#include "syntax/document.h"
#include "syntax/token.h"

namespace relata {

/// The tokens of `text`. Only what differs from `previous`, if given, goes through the parser.
/// A string, `|symbol|` or block comment that lacks its closing mark ends where its author
/// likely meant it to, so that it does not turn the rest of the file inside out.
std::vector<Token> scanTokens(std::string_view text, const Document* previous);

}  // namespace relata
