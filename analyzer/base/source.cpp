#include "base/source.h"

#include <algorithm>
#include <utility>

namespace relata {
namespace {

bool continuesCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// The columns that one byte adds; a character's width sits on its first byte.
std::uint32_t columnsOfByte(char byte, ColumnUnit unit) {
  if (unit == ColumnUnit::Utf8) return 1;
  if (continuesCharacter(byte)) return 0;
  return unit == ColumnUnit::Utf16 && static_cast<unsigned char>(byte) >= 0xF0U ? 2 : 1;
}

}  // namespace

SourceFile::SourceFile(std::string path, std::string text, Encoding encoding)
    : path_(std::move(path)), text_(std::move(text)), encoding_(encoding), lineStarts_{0} {
  const char* const bytes = text_.c_str();
  const auto size = static_cast<std::uint32_t>(text_.size());
  for (std::uint32_t at = 0; at < size; ++at) {
    if (bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n')) {
      lineStarts_.push_back(at + 1);
    }
  }
}

std::uint32_t SourceFile::lineOf(std::uint32_t offset) const {
  const auto next = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
  return static_cast<std::uint32_t>(next - lineStarts_.begin() - 1);
}

std::uint32_t SourceFile::lineStart(std::uint32_t line) const {
  return line < lineCount() ? lineStarts_[line] : static_cast<std::uint32_t>(text_.size());
}

std::string_view SourceFile::lineText(std::uint32_t line) const {
  if (line >= lineCount()) return {};
  std::string_view content = text().substr(lineStart(line), lineStart(line + 1) - lineStart(line));
  if (content.ends_with('\n')) content.remove_suffix(1);
  if (content.ends_with('\r')) content.remove_suffix(1);
  return content;
}

std::string_view SourceFile::lineEnd() const {
  if (lineCount() == 1) return "\n";
  return text().substr(0, lineStart(1)).substr(lineText(0).size());
}

Position SourceFile::positionOf(std::uint32_t offset, ColumnUnit unit) const {
  Position position{lineOf(offset), 0};
  const std::uint32_t start = lineStart(position.line);
  for (const char byte : text().substr(start, offset - start)) {
    position.column += columnsOfByte(byte, unit);
  }
  return position;
}

std::uint32_t SourceFile::offsetOf(Position position, ColumnUnit unit) const {
  const std::string_view line = lineText(position.line);
  std::uint32_t bytes = 0;
  for (std::uint32_t column = 0; bytes < line.size(); ++bytes) {
    column += columnsOfByte(line[bytes], unit);
    if (column > position.column) break;
  }
  while (bytes > 0 && bytes < line.size() && continuesCharacter(line[bytes])) --bytes;
  return lineStart(position.line) + bytes;
}

}  // namespace relata
