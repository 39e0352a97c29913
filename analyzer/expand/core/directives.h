#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "base/source.h"
#include "syntax/document.h"

namespace relata {

/// A line comment that starts with `relata:`. Its words are not checked here.
struct Directive {
  enum class Kind : std::uint8_t {
    Dialect,    ///< `dialect=trs2`
    Mode,       ///< `mode (in in out)`
    Ignore,     ///< `ignore RULE, RULE -- why`
    Type,       ///< `type nat = z | (s ,nat)`
    Signature,  ///< `signature (nat nat)`
    Unknown,
  };
  Kind kind = Kind::Unknown;
  /// The whole comment. A type takes in the comments after it that start with `|`.
  Span span;
  /// The word after `relata:`; empty without one.
  Span keyword;
  /// The words after that, up to any `--`. Spaces, commas, `=` and parentheses separate them.
  std::vector<Span> words;
  /// Where the code that it speaks of starts: on its own line when it trails code, else at the
  /// next text that is no comment. For a mode or a signature, that is the `(` of the definition.
  std::uint32_t subject = 0;
};

/// In the order of the text.
std::vector<Directive> directivesOf(const Document& document);

}  // namespace relata
