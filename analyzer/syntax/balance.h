#pragma once

#include <span>
#include <vector>

#include "base/diagnostic.h"
#include "base/source.h"
#include "syntax/token.h"

namespace relata {

/// Whether each opener has a closer of its own shape, and each closer an opener.
bool isBalanced(std::span<const Token> tokens, std::string_view text);

/// `tokens` with closers added and dropped until they balance, and a fault for each place.
/// An added closer has no width. Top-level forms that balance as written are left alone.
std::vector<Token> balanceTokens(std::span<const Token> tokens, const SourceFile& file,
                                 std::vector<Diagnostic>& faults);

}  // namespace relata
