#pragma once

#include "syntax/document.h"

namespace relata {

/// Other languages share Scheme's extensions: Salt's YAML, XML styles, web templates, tree-sitter's
/// queries. Any text can be read as S-expressions, so whatever rewrites a file asks this first.
/// Scheme with syntax faults counts, and so does a file with no data at all.
bool isSurelyScheme(const Document& document);

}  // namespace relata
