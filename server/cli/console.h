#pragma once

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>

namespace relata::cli {

enum class Style : std::uint8_t { Plain, Strong, Faint, Red, Yellow, Green, Blue };

/// A standard stream. Only `verbatim` can move a terminal's cursor or command a CI runner.
class Output {
 public:
  /// `earlier` is flushed before each write, so that the two streams interleave as written.
  explicit Output(std::FILE* stream, Output* earlier = nullptr)
      : stream_(stream), earlier_(earlier) {}

  /// Any number of lines, with controls escaped.
  Output& text(std::string_view lines, Style style = Style::Plain);
  /// Part of one line: line feeds are escaped too.
  Output& field(std::string_view part, Style style = Style::Plain);
  /// Bytes that their own format has escaped, or that are a file's contents.
  Output& verbatim(std::string_view bytes);

  /// False when any write so far has failed.
  bool flush();
  bool isTerminal() const;
  void setColored(bool colored) { colored_ = colored; }

 private:
  Output& styled(std::string_view escaped, Style style);
  std::string withoutRunnerCommands(std::string_view escaped);

  std::FILE* stream_;
  Output* earlier_;
  bool colored_ = false;
  /// How far the line so far has got towards `::` at its start, or `##[` or `##vso[` anywhere.
  enum class Opening : std::uint8_t { Blank, Colon, Other } opening_ = Opening::Blank;
  std::uint64_t lastBytes_ = 0;
};

/// Results go to `out`; everything about them goes to `err`.
class Console {
 public:
  Output out{stdout};
  Output err{stderr, &out};

  /// `always`, `never`, or anything else to colour only a terminal.
  void chooseColor(std::string_view when);
  /// One line on `err`, for a failure that has no place in the source.
  void error(std::string_view message);
};

}  // namespace relata::cli
