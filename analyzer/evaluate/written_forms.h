#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "expand/core/program.h"

/// What the text of a program shows of its queries and tests, where its expansion does not.
namespace relata::evaluate {

/// The same code has the same place in every expansion of a program.
using TextPlace = std::pair<const SourceFile*, std::uint32_t>;
inline TextPlace textPlaceOf(const Span& span) { return {span.file, span.begin}; }

/// The data from a top-level form inwards to the one at `span`. Empty without one.
std::vector<const Datum*> pathTo(const Document& document, const Span& span);
/// Null unless `span` is that of a datum in one of the program's documents.
const Datum* datumAt(const Program& program, const Span& span);

/// Whether `form` is named as queries are: `run`, `run*`, `run-first`, `run1`.
bool looksLikeQuery(const Datum& form);
/// Whether such a form is anywhere in `form`.
bool holdsQuery(const Datum& form);
/// Whether `form` is named as tests are, and has something to evaluate.
bool looksLikeTest(const Datum& form);
/// The innermost forms in the code `form` that look like tests.
std::vector<const Datum*> testsWrittenIn(const Datum& form);
/// The string that comes first among the arguments of `test`; else empty.
std::string writtenTitleOf(const Datum& test);

/// Whether a harness that displayed `output` for `test` said that it failed. What the test's own
/// text says, as in its title, does not count.
bool tellsOfFailure(std::string output, const Datum& test);

}  // namespace relata::evaluate
