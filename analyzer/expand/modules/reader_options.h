#pragma once

#include "expand/core/program.h"
#include "expand/scopes/datum_factory.h"

/// Schemes read some text differently. A `Document` holds the usual reading, since only the whole
/// program shows which Scheme a file is for.
namespace relata::expand {

/// The forms of `document` as its own Scheme reads them, in `arena`: with names in lower case, with
/// the exact decimals of the student languages, and with the escapes that R7RS has between bars.
/// Leaves out the text that Relata cannot read.
Items formsAsRead(const Document& document, bool foldsCase, Arena& arena);

/// Whether the program uses a name that only MIT Scheme has, and does not define it.
bool isForMitScheme(const Program& program);

}  // namespace relata::expand
