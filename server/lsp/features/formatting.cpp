#include <algorithm>
#include <cstdint>
#include <string>

#include "lsp/features/features.h"
#include "syntax/format.h"
#include "syntax/recognition.h"

namespace relata::lsp {
namespace {

Json formatLines(const Request& request, std::uint32_t firstLine, std::uint32_t lastLine) {
  Json edits = Json::array();
  const Document& document = *request.revision().document();
  if (!isSurelyScheme(document)) return edits;
  for (const TextEdit& edit : formatDocument(document)) {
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

Json onTypeFormatting(const Request& request) {
  const SourceFile& file = request.file();
  const std::uint32_t line = file.lineOf(request.offset());
  const std::string_view text = file.lineText(line);
  const auto blanks =
      static_cast<std::uint32_t>(std::min(text.find_first_not_of(" \t"), text.size()));
  const Span present{&file, file.lineStart(line), file.lineStart(line) + blanks};
  const Document& document = *request.revision().document();
  const bool isInsideToken = std::ranges::any_of(document.tokens, [&](const Token& token) {
    return token.begin < present.begin && present.begin < token.end;
  });
  const std::uint32_t width = indentationOf(document, line);
  if (isInsideToken || width == blanks || !isSurelyScheme(document)) return Json::array();
  return Json::array({request.client.textEdit({present, std::string(width, ' ')})});
}

}  // namespace relata::lsp
