#include "cli/json_text.h"

#include "cli/snippet.h"

namespace relata::cli {

Report placeReport(const Span& span) {
  if (!span) return Report::object();
  const SnippetPosition place = placeOf(span);
  return {{"file", span.file->path()},
          {"line", place.line},
          {"column", place.column},
          {"endLine", place.endLine},
          {"endColumn", place.endColumn}};
}

std::string jsonText(const Report& report) {
  std::string text;
  for (const char byte : report.dump(2, ' ', true, Report::error_handler_t::replace)) {
    // CI runners obey `##[` and `##vso[` anywhere in a line. A `#` is always inside a string.
    if (byte == '#' && text.ends_with('#')) {
      text += "\\u0023";
    } else {
      text += byte;
    }
  }
  return text + '\n';
}

}  // namespace relata::cli
