#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "base/source.h"

namespace relata::cli {

/// Keeps its keys in the order that they are given.
using Report = nlohmann::ordered_json;

/// `file`, `line`, `column`, `endLine` and `endColumn`; none of them for a span in no file.
Report placeReport(const Span& span);

/// Indented, in ASCII only and with a final line feed, so that it is safe to print as it is.
std::string jsonText(const Report& report);

}  // namespace relata::cli
