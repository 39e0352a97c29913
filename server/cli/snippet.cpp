#include "cli/snippet.h"

#include <algorithm>

#include "base/printable.h"
#include "base/text.h"
#include "cli/display_width.h"

namespace relata::cli {
namespace {

std::string shownSource(std::string_view text) {
  std::string shown;
  for (const char byte : printable(text))
    shown.append(byte == '\t' ? 4 : 1, byte == '\t' ? ' ' : byte);
  return shown;
}

Style styleOf(Severity severity) {
  if (severity == Severity::Error) return Style::Red;
  return severity == Severity::Warning ? Style::Yellow : Style::Blue;
}

/// Of a long line, only the part near the span.
void printSourceLine(Output& output, const Span& span, Style style) {
  constexpr std::size_t bytesBefore = 100;
  constexpr std::size_t bytesFrom = 160;
  if (!span || span.file->text().empty()) return;
  const std::uint32_t line = span.file->lineOf(span.begin);
  const std::string_view text = span.file->lineText(line);
  const std::size_t start =
      std::min<std::size_t>(span.begin - span.file->lineStart(line), text.size());
  const std::string_view before = lastBytes(text.substr(0, start), bytesBefore);
  const std::string_view from = firstBytes(text.substr(start), bytesFrom);

  const std::string lead = (before.size() < start ? "..." : "") + shownSource(before);
  const std::string marked = shownSource(firstBytes(from, span.end - span.begin));
  const std::string gutter = format("{:5} | ", line + 1);
  output.text(gutter, Style::Faint).field(lead).field(shownSource(from));
  output.text(start + from.size() < text.size() ? "...\n" : "\n");
  output.text(format("{:>{}}", "| ", gutter.size()), Style::Faint);
  output.text(std::string(displayWidth(lead), ' '));
  output.text(std::string(std::max<std::size_t>(displayWidth(marked), 1), '^'), style).text("\n");
}

}  // namespace

SnippetPosition placeOf(const Span& span) {
  const Position start = span.file->positionOf(span.begin, ColumnUnit::CodePoint);
  const Position end = span.file->positionOf(span.end, ColumnUnit::CodePoint);
  return {start.line + 1, start.column + 1, end.line + 1, end.column + 1};
}

std::string placeText(const Span& span) {
  if (!span) return "relata";
  const Position start = span.file->positionOf(span.begin, ColumnUnit::CodePoint);
  return format("{}:{}:{}", span.file->path(), start.line + 1, start.column + 1);
}

void printHeading(Output& output, const Span& span, std::string_view label, Style style,
                  std::string_view message) {
  output.field(placeText(span) + ": ", Style::Strong);
  output.field(format("{}: ", label), style).field(message).text("\n");
}

void printAt(Output& output, const Span& span, std::string_view label, Style style,
             std::string_view message) {
  printHeading(output, span, label, style, message);
  printSourceLine(output, span, style);
}

void printDiagnostic(Output& output, const Diagnostic& diagnostic) {
  printAt(output, diagnostic.span, format("{}[{}]", nameOf(diagnostic.severity), diagnostic.rule),
          styleOf(diagnostic.severity), diagnostic.message);
  for (const Note& note : diagnostic.notes) {
    printAt(output, note.span, "note", Style::Blue, note.message);
  }
  for (const Fix& fix : diagnostic.fixes) {
    output.text(fix.safe ? "      = fix: " : "      = unsafe fix: ", Style::Green);
    output.field(fix.title).text("\n");
  }
}

}  // namespace relata::cli
