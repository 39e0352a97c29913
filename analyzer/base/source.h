#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace relata {

/// How a file's bytes were stored, so that an edit can be written back the same way.
/// A bare encoding has no byte-order mark.
enum class Encoding : std::uint8_t {
  Utf8,
  Utf8Bom,
  Utf16Le,
  Utf16Be,
  Utf16LeBare,
  Utf16BeBare,
  Windows1252
};

/// What a column counts. Offsets inside Relata are always UTF-8 bytes.
enum class ColumnUnit : std::uint8_t { Utf8, Utf16, CodePoint };

/// Both fields start at 0.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  bool operator==(const Position&) const = default;
};

/// One immutable version of a file: valid UTF-8 with no byte-order mark, and line ends as saved.
/// LF, CRLF and CR each end a line.
class SourceFile {
 public:
  SourceFile(std::string path, std::string text, Encoding encoding = Encoding::Utf8);

  const std::string& path() const { return path_; }
  std::string_view text() const { return text_; }
  Encoding encoding() const { return encoding_; }

  std::uint32_t lineCount() const { return static_cast<std::uint32_t>(lineStarts_.size()); }
  std::uint32_t lineOf(std::uint32_t offset) const;
  /// The end of the text for a line past the last.
  std::uint32_t lineStart(std::uint32_t line) const;
  /// Without its line end.
  std::string_view lineText(std::uint32_t line) const;
  /// The file's first line end, or LF when it has none.
  std::string_view lineEnd() const;

  Position positionOf(std::uint32_t offset, ColumnUnit unit) const;
  /// Clamps to the end of the line or of the text, and never splits a character.
  std::uint32_t offsetOf(Position position, ColumnUnit unit) const;

 private:
  /// The columns in all the text before a multiple of a fixed number of bytes.
  struct Checkpoint {
    std::uint32_t utf16 = 0;
    std::uint32_t codePoints = 0;
  };

  /// Within one line.
  std::uint32_t columnsBetween(std::uint32_t begin, std::uint32_t end, ColumnUnit unit) const;

  std::string path_;
  std::string text_;
  Encoding encoding_;
  std::vector<std::uint32_t> lineStarts_;
  /// Only a file with a long line has them. They keep a column's cost from growing with the line.
  std::vector<Checkpoint> checkpoints_;
};

/// Starts the path of each of the library's own files, which are on no disk.
constexpr std::string_view bundledFolder = "<prelude>/";

/// The bytes [begin, end) of a file. Valid while that file lives: a program keeps its files.
struct Span {
  const SourceFile* file = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  explicit operator bool() const { return file != nullptr; }
  bool operator==(const Span&) const = default;
  std::string_view text() const {
    return file != nullptr ? file->text().substr(begin, end - begin) : std::string_view();
  }
  /// The first line, counted from 1 as people do; 0 for a span in no file.
  std::uint32_t lineNumber() const { return file != nullptr ? file->lineOf(begin) + 1 : 0; }
  bool isBundled() const { return file != nullptr && file->path().starts_with(bundledFolder); }
  /// A cursor at either edge counts.
  bool touches(std::uint32_t offset) const { return begin <= offset && offset <= end; }
  bool contains(const Span& inner) const {
    return file == inner.file && begin <= inner.begin && inner.end <= end;
  }
};

}  // namespace relata
