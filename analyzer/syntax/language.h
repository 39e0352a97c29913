#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "syntax/document.h"

namespace relata {

/// What a `#lang` line changes.
enum class LanguageKind : std::uint8_t {
  Plain,     ///< Racket or a standard Scheme; also a file with no such line
  Typed,     ///< Typed Racket
  Student,   ///< a language of How to Design Programs
  Extended,  ///< evaluated as Racket is, with names and forms that Relata does not know
  Module,    ///< the same, with the names of the file that `s-exp` gives in quotes
  Unknown,
};

LanguageKind languageKindOf(const Document& document);

/// Text that only a reader or a language that Relata lacks gives a meaning.
struct UnreadText {
  /// The word of the `#lang` line that is the cause.
  Span cause;
  /// From here to the end, the document's forms and faults mean nothing.
  std::uint32_t begin = 0;
};

std::optional<UnreadText> unreadTextOf(const Document& document);

}  // namespace relata
