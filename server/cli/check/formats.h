#pragma once

#include <span>
#include <string>

#include "base/diagnostic.h"

/// Diagnostics for other programs to read. Each text is safe to print as it is.
namespace relata::cli {

std::string diagnosticsAsJson(std::span<const Diagnostic> diagnostics);

/// A SARIF 2.1.0 log. `complete` is false when some input could not be checked.
std::string diagnosticsAsSarif(std::span<const Diagnostic> diagnostics, bool complete);

/// GitHub Actions workflow commands, one line each.
std::string diagnosticsAsAnnotations(std::span<const Diagnostic> diagnostics);

}  // namespace relata::cli
