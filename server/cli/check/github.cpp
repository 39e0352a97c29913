#include <map>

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

std::string_view annotationKindOf(const Diagnostic& diagnostic) {
  return diagnostic.severity <= Severity::Warning ? nameOf(diagnostic.severity) : "notice";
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
  return format("::{} {}::{}\n", annotationKindOf(diagnostic), properties,
                annotationText(message, specialInMessage));
}

}  // namespace

std::string diagnosticsAsAnnotations(std::span<const Diagnostic> diagnostics) {
  // GitHub drops the later ones of a kind without a word, so the last that it keeps says so.
  constexpr std::size_t keptOfEachKind = 10;
  std::map<std::string_view, std::size_t> totals;
  for (const Diagnostic& diagnostic : diagnostics) ++totals[annotationKindOf(diagnostic)];
  std::map<std::string_view, std::size_t> written;
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string_view kind = annotationKindOf(diagnostic);
    if (++written[kind] == keptOfEachKind && totals[kind] > keptOfEachKind) {
      text += format(
          "::{0} title={1} more {0}s::GitHub marks only ten a step. The log of this step has all "
          "{2}.\n",
          kind, totals[kind] - keptOfEachKind + 1, totals[kind]);
    }
    text += annotationOf(diagnostic);
  }
  return text;
}

}  // namespace relata::cli
