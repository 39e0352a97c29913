#pragma once

#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "base/source.h"
#include "cli/console.h"

namespace relata::cli {

/// Where a span starts and ends for people: lines and code points, counted from 1.
struct SnippetPosition {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint32_t endLine = 0;
  std::uint32_t endColumn = 0;
};

/// `span` is in a file.
SnippetPosition placeOf(const Span& span);

/// `PATH:LINE:COLUMN`, or `relata` for a span in no file.
std::string placeText(const Span& span);

/// `PATH:LINE:COLUMN: label: message` on one line.
void printHeading(Output& output, const Span& span, std::string_view label, Style style,
                  std::string_view message);

/// A heading, then the span's first line with carets under it.
void printAt(Output& output, const Span& span, std::string_view label, Style style,
             std::string_view message);

/// With its notes and the titles of its fixes.
void printDiagnostic(Output& output, const Diagnostic& diagnostic);

}  // namespace relata::cli
