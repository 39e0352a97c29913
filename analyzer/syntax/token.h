#pragma once

#include <cstdint>
#include <string_view>

#include "base/symbol.h"

namespace relata {

/// The leaves of the grammar. `Token` tests ranges of this order.
enum class TokenKind : std::uint8_t {
  Comment,  ///< a line or block comment, or a shebang line
  UnclosedComment,
  Language,   ///< `#lang racket`
  Directive,  ///< `#!r6rs`

  Prefix,        ///< `'`, `,@` and the others that take one datum
  DatumComment,  ///< `#;`

  Open,  ///< `(`, `[`, `{`, or one of them after a tag, as in `#(`
  Close,

  Symbol,
  Keyword,
  Boolean,
  Number,
  Character,
  String,
  HereString,
  Dot,
  Foreign,  ///< `#rx"a"`, `#!eof`
  Unknown,  ///< any other text that starts with `#`
  UnclosedString,
  UnclosedSymbol,
  TooDeep,  ///< stands last, where the text passed `limits::nesting`
};

/// The bytes [begin, end) of a file. What a token is never depends on the text before it.
struct Token {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  TokenKind kind = TokenKind::Unknown;
  /// A symbol's name.
  Symbol name = {};

  std::string_view in(std::string_view text) const { return {text.data() + begin, end - begin}; }
  bool isTrivia() const { return kind <= TokenKind::Directive; }
  bool isPrefix() const { return kind == TokenKind::Prefix || kind == TokenKind::DatumComment; }
  bool isUnclosed() const {
    return kind == TokenKind::UnclosedComment || kind == TokenKind::UnclosedString ||
           kind == TokenKind::UnclosedSymbol;
  }
};

}  // namespace relata
