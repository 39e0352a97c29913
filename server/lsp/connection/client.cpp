#include "lsp/connection/client.h"

#include <algorithm>
#include <optional>

#include "base/printable.h"
#include "base/text.h"
#include "platform/path.h"
#include "workspace/navigation/names.h"

namespace relata::lsp {

std::uint32_t Client::offsetIn(const SourceFile& file, const Field& position) const {
  return file.offsetOf({position["line"].count(), position["character"].count()}, can.unit);
}

Span Client::spanIn(const SourceFile& file, const Field& range) const {
  const std::uint32_t start = offsetIn(file, range["start"]);
  const std::uint32_t end = offsetIn(file, range["end"]);
  return {&file, std::min(start, end), std::max(start, end)};
}

std::uint32_t Client::columnsIn(std::string_view text) const {
  if (can.unit == ColumnUnit::Utf8) return static_cast<std::uint32_t>(text.size());
  std::uint32_t columns = 0;
  while (!text.empty()) {
    columns += takeCodePoint(text) > 0xFFFF && can.unit == ColumnUnit::Utf16 ? 2 : 1;
  }
  return columns;
}

Json Client::position(const SourceFile& file, std::uint32_t offset) const {
  const Position place = file.positionOf(offset, can.unit);
  Json object;
  object["line"] = place.line;
  object["character"] = place.column;
  return object;
}

Json Client::range(const Span& span) const {
  Json object;
  object["start"] = position(*span.file, span.begin);
  object["end"] = position(*span.file, span.end);
  return object;
}

Json Client::location(const Span& span) {
  if (!span) return nullptr;
  std::optional<std::string> path = span.file->path();
  if (!workspace::isUsersText(span)) {
    if (!hasSourceExtension(*path)) return nullptr;
    const std::string name(platform::fileNameOf(*path));
    path = bundledFiles.pathOf("prelude/" + name, span.file->text());
  }
  if (!path) return nullptr;
  return {{"uri", uris.uriOf(*path)}, {"range", range(span)}};
}

void Client::addLocation(Json& object, const Span& span) {
  if (Json place = location(span); !place.is_null()) object["location"] = std::move(place);
}

Json Client::textEdit(const TextEdit& edit) const {
  return {{"range", range(edit.span)}, {"newText", edit.replacement}};
}

void Client::show(MessageType type, std::string_view text) {
  endpoint.notify("window/showMessage",
                  {{"type", static_cast<int>(type)}, {"message", withoutLinks(text)}});
}

void Client::log(std::string_view text) {
  endpoint.notify("window/logMessage",
                  {{"type", static_cast<int>(MessageType::Error)}, {"message", printable(text)}});
}

Json markup(const workspace::RichText& text, bool asMarkdown) {
  return {{"kind", asMarkdown ? "markdown" : "plaintext"},
          {"value", asMarkdown ? text.markdown() : text.plain()}};
}

std::string withoutLinks(std::string_view message) {
  std::string text;
  for (const char character : message) {
    if (character == '(' && text.ends_with(']')) text += ' ';
    text += character;
  }
  return text;
}

}  // namespace relata::lsp
