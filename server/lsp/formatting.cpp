#include <cstdint>

#include "lsp/features.h"
#include "syntax/format.h"

namespace relata::lsp {
namespace {

Json formatLines(const Request& request, std::uint32_t firstLine, std::uint32_t lastLine) {
  Json edits = Json::array();
  for (const TextEdit& edit : formatDocument(request.snapshot().document())) {
    const std::uint32_t line = request.file().lineOf(edit.span.end);
    if (firstLine <= line && line <= lastLine) edits.push_back(request.client.textEdit(edit));
  }
  return edits;
}

}  // namespace

Json formatting(const Request& request) {
  return formatLines(request, 0, request.file().lineCount());
}

Json rangeFormatting(const Request& request) {
  const Span range = request.span();
  // A selection of whole lines ends at the start of the next.
  const std::uint32_t last = range.end > range.begin ? range.end - 1 : range.end;
  return formatLines(request, range.file->lineOf(range.begin), range.file->lineOf(last));
}

}  // namespace relata::lsp
