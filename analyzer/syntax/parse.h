#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "syntax/token.h"

namespace relata {

/// The grammar's lexer looks fewer than this many bytes past the end of a token.
constexpr std::uint32_t lexerLookahead = 16;

/// Parses about `window` bytes of `text` with tree-sitter, or more if one token needs it, and
/// appends the tree's leaves. `offset` is 0 or the end of a token. Returns where to go on from.
std::uint32_t parseTokens(std::string_view text, std::uint32_t offset, std::uint32_t window,
                          std::vector<Token>& tokens);

/// Parses `text` whole and does nothing with the tree, as a baseline for benchmarks.
/// Returns the number of top-level nodes.
std::size_t bareParse(std::string_view text);

}  // namespace relata
