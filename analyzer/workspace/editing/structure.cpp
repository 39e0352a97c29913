#include "workspace/editing/structure.h"

#include <algorithm>
#include <map>

#include "syntax/walk.h"

namespace relata::workspace {
namespace {

/// Without the white space that an unclosed list takes in.
std::uint32_t lastLineOf(const Span& span) {
  const auto last = static_cast<std::uint32_t>(span.text().find_last_not_of(" \t\r\n\f"));
  return span.file->lineOf(span.begin + std::min(last, span.end - span.begin));
}

bool startsItsLine(const Span& span) {
  const Span before{span.file, span.file->lineStart(span.file->lineOf(span.begin)), span.begin};
  return before.text().find_first_not_of(" \t") == std::string_view::npos;
}

}  // namespace

std::vector<Fold> foldsOf(const Document& document) {
  const SourceFile& file = *document.file;
  std::map<std::uint32_t, Fold> byLine;
  const auto add = [&](const Fold& fold) {
    if (fold.lastLine > fold.firstLine) byLine.emplace(fold.firstLine, fold);
  };
  for (const Datum* form : document.forms) {
    walkDatum(*form, [&](const Datum& datum) {
      if (!datum.isSymbol()) add({file.lineOf(datum.span.begin), lastLineOf(datum.span)});
    });
  }
  Fold run{0, 0, true};
  bool inRun = false;
  for (const Span& comment : document.comments) {
    const std::uint32_t line = file.lineOf(comment.begin);
    const bool joins = comment.text().starts_with(';') && startsItsLine(comment);
    if (!inRun || !joins || line != run.lastLine + 1) {
      add(run);
      run.firstLine = line;
    }
    run.lastLine = lastLineOf(comment);
    inRun = joins;
  }
  add(run);

  std::vector<Fold> folds;
  folds.reserve(byLine.size());
  for (const auto& [line, fold] : byLine) folds.push_back(fold);
  return folds;
}

std::vector<Span> selectionsAt(const Document& document, std::uint32_t offset) {
  std::vector<Span> spans;
  const auto add = [&](const Span& span) {
    const bool shrinks = spans.empty() || (spans.back().contains(span) && spans.back() != span);
    if (shrinks && span.touches(offset)) spans.push_back(span);
  };
  for (const Datum* datum : pathAt(document, offset)) add(datum->span);
  for (const Span& comment : document.comments) add(comment);
  if (spans.empty()) spans.push_back({document.file.get(), offset, offset});
  return spans;
}

}  // namespace relata::workspace
