#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "expand/core/program.h"

/// From a program's expansion back to its text.
namespace relata {

/// The same code has the same place in every expansion of a program.
using TextPlace = std::pair<const SourceFile*, std::uint32_t>;
inline TextPlace textPlaceOf(const Span& span) { return {span.file, span.begin}; }

/// The data from a top-level form inwards to the one at `span`. Empty without one.
std::vector<const Datum*> pathTo(const Document& document, const Span& span);
/// Null unless `span` is that of a datum in one of the program's documents.
const Datum* datumAt(const Program& program, const Span& span);

}  // namespace relata
