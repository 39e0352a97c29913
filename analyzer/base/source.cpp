#include "base/source.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace relata {
namespace {

/// The columns that one byte adds; a character's width sits on its first byte.
std::uint32_t columnsOfByte(char byte, ColumnUnit unit) {
  if (unit == ColumnUnit::Utf8) return 1;
  if (isContinuationByte(byte)) return 0;
  return unit == ColumnUnit::Utf16 && static_cast<unsigned char>(byte) >= 0xF0U ? 2 : 1;
}

constexpr std::uint32_t checkpointBytes = 1024;

std::uint32_t columnsOf(std::string_view text, ColumnUnit unit) {
  std::uint32_t columns = 0;
  for (const char byte : text) columns += columnsOfByte(byte, unit);
  return columns;
}

std::vector<std::uint32_t> lineStartsOf(std::string_view text) {
  std::vector<std::uint32_t> starts = {0};
  std::size_t feed = text.find('\n');
  std::size_t carriageReturn = text.find('\r');
  for (std::size_t at = 0; (at = std::min(feed, carriageReturn)) != std::string_view::npos;) {
    const bool startsCrLf = at == carriageReturn && feed == at + 1;
    if (!startsCrLf) starts.push_back(static_cast<std::uint32_t>(at + 1));
    (at == feed ? feed : carriageReturn) = text.find(text[at], at + 1);
  }
  return starts;
}

}  // namespace

SourceFile::SourceFile(std::string path, std::string text, Encoding encoding)
    : path_(std::move(path)),
      text_(std::move(text)),
      encoding_(encoding),
      lineStarts_(lineStartsOf(text_)) {
  const auto size = static_cast<std::uint32_t>(text_.size());
  bool hasLongLine = false;
  for (std::uint32_t line = 0; line < lineCount(); ++line) {
    hasLongLine = hasLongLine || lineStart(line + 1) - lineStart(line) > 2 * checkpointBytes;
  }
  Checkpoint before;
  for (std::uint32_t at = 0; hasLongLine && at <= size; at += checkpointBytes) {
    checkpoints_.push_back(before);
    const std::string_view block = std::string_view(text_).substr(at, checkpointBytes);
    before.utf16 += columnsOf(block, ColumnUnit::Utf16);
    before.codePoints += columnsOf(block, ColumnUnit::CodePoint);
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

std::uint32_t SourceFile::columnsBetween(std::uint32_t begin, std::uint32_t end,
                                         ColumnUnit unit) const {
  if (unit == ColumnUnit::Utf8) return end - begin;
  if (end - begin <= 2 * checkpointBytes) return columnsOf(text().substr(begin, end - begin), unit);
  const auto columnsBefore = [&](std::uint32_t offset) {
    const Checkpoint& checkpoint = checkpoints_[offset / checkpointBytes];
    const std::uint32_t rest = offset % checkpointBytes;
    return (unit == ColumnUnit::Utf16 ? checkpoint.utf16 : checkpoint.codePoints) +
           columnsOf(text().substr(offset - rest, rest), unit);
  };
  return columnsBefore(end) - columnsBefore(begin);
}

Position SourceFile::positionOf(std::uint32_t offset, ColumnUnit unit) const {
  const std::uint32_t line = lineOf(offset);
  return {line, columnsBetween(lineStart(line), std::min(offset, lineStart(line + 1)), unit)};
}

std::uint32_t SourceFile::offsetOf(Position position, ColumnUnit unit) const {
  const std::string_view line = lineText(position.line);
  std::uint32_t bytes = 0;
  for (std::uint32_t column = 0; bytes < line.size(); ++bytes) {
    column += columnsOfByte(line[bytes], unit);
    if (column > position.column) break;
  }
  while (bytes > 0 && bytes < line.size() && isContinuationByte(line[bytes])) --bytes;
  return lineStart(position.line) + bytes;
}

}  // namespace relata
