#include "base/printable.h"
#include "base/text.h"
#include "cli/check/formats.h"
#include "cli/snippet.h"

namespace relata::cli {
namespace {

constexpr std::string_view specialInMessage = "%\n";
constexpr std::string_view specialInProperty = "%\n:,";

std::string annotationText(std::string_view text, std::string_view special) {
  return printableWithEscapes(text, special, "%{:02X}");
}

/// The log shows only the message, so it repeats the place.
std::string annotationOf(const Diagnostic& diagnostic) {
  const SnippetPosition place = placeOf(diagnostic.span);
  std::string properties = format("title={},file={},line={},endLine={}", diagnostic.rule,
                                  annotationText(diagnostic.span.file->path(), specialInProperty),
                                  place.line, place.endLine);
  // GitHub takes columns only within one line.
  if (place.line == place.endLine) {
    properties += format(",col={},endColumn={}", place.column, place.endColumn);
  }
  std::string message = format("{}: {}", placeText(diagnostic.span), diagnostic.message);
  for (const Note& note : diagnostic.notes) {
    message += format("\n{}: {}", placeText(note.span), note.message);
  }
  const bool serious = diagnostic.severity <= Severity::Warning;
  return format("::{} {}::{}\n", serious ? nameOf(diagnostic.severity) : "notice", properties,
                annotationText(message, specialInMessage));
}

}  // namespace

std::string diagnosticsAsAnnotations(std::span<const Diagnostic> diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += annotationOf(diagnostic);
  return text;
}

}  // namespace relata::cli
