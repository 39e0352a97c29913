#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "syntax/document.h"

namespace relata {

/// The edits, in order, that give a document conventional indentation and spacing. They change
/// only white space between tokens, and keep the author's line breaks and line ends.
/// A document with a syntax fault gets none, since its indentation is the evidence for the repair.
std::vector<TextEdit> formatDocument(const Document& document);

/// The document's text after those edits.
std::string formattedText(const Document& document);

/// The column at which a line, counted from 0, belongs, given the lines above as they stand.
/// It works on blank lines and in unclosed forms, for indenting as the user types.
std::uint32_t indentationOf(const Document& document, std::uint32_t line);

}  // namespace relata
