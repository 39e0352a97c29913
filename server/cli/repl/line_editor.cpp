#include "cli/repl/line_editor.h"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "base/limits.h"
#include "base/printable.h"
#include "base/text.h"
#include "cli/display_width.h"
#include "platform/environment.h"
#include "platform/files.h"
#include "platform/path.h"
#include "platform/terminal.h"

namespace relata::cli {
namespace {

constexpr std::string_view firstPrompt = "> ";
constexpr std::string_view laterPrompt = "  ";
constexpr std::size_t mostEntriesKept = 1000;
constexpr std::size_t mostNamesListed = 60;

/// Each entry starts a line. Its further lines start with a tab.
std::vector<std::string> readHistory(const std::string& path) {
  std::error_code absent;
  const std::string text = printableLines(platform::readFile(path, limits::fileBytes, absent));
  std::vector<std::string> entries;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    if (line.starts_with('\t') && !entries.empty()) {
      entries.back().append("\n").append(line.substr(1));
    } else {
      entries.emplace_back(line);
    }
  }
  return entries;
}

}  // namespace

LineEditor::LineEditor(Output& screen, LineBuffer::Completer complete)
    : screen_(screen), complete_(std::move(complete)) {
  if (const std::string folder = platform::stateFolder(); !folder.empty()) {
    historyPath_ = platform::joinPath(folder, "history");
    history_ = readHistory(historyPath_);
  }
}

void LineEditor::remember(const std::string& entry) {
  if (entry.find_first_not_of(" \n") == std::string::npos ||
      (!history_.empty() && history_.back() == entry))
    return;
  history_.push_back(entry);
  if (historyPath_.empty()) return;
  // Another session may have added its own.
  std::vector<std::string> stored = readHistory(historyPath_);
  stored.push_back(entry);
  std::string text;
  for (const std::string& each : std::span(stored).last(std::min(stored.size(), mostEntriesKept))) {
    for (const char byte : each) text.append(1, byte).append(byte == '\n' ? "\t" : "");
    text += '\n';
  }
  // A history that cannot be saved is no reason to stop.
  std::ignore = platform::replaceFile(historyPath_, text);
}

/// It breaks long lines itself, short of the last column, where terminals differ.
void LineEditor::draw(const std::string& text, std::size_t cursor) {
  const std::size_t columns = std::max<std::size_t>(platform::terminalColumns(stdout), 10) - 1;
  std::string frame = cursorRow_ > 0 ? format("\x1b[{}A", cursorRow_) : "";
  frame.append("\r\x1b[J").append(firstPrompt);
  std::size_t row = 0;
  std::size_t column = firstPrompt.size();
  std::pair place(row, column);
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t start = text.size() - rest.size();
    const bool endsLine = takeCodePoint(rest) == U'\n';
    const std::size_t end = text.size() - rest.size();
    const std::string shown =
        endsLine ? "" : printable(std::string_view(text).substr(start, end - start));
    const std::size_t width = displayWidth(shown);
    if (endsLine || column + width > columns) {
      frame.append("\r\n").append(laterPrompt);
      ++row;
      column = laterPrompt.size();
    }
    frame += shown;
    column += width;
    if (end <= cursor) place = {row, column};
  }
  if (row > place.first) frame += format("\x1b[{}A", row - place.first);
  frame += format("\r\x1b[{}C", place.second);
  cursorRow_ = place.first;
  screen_.verbatim(frame).flush();
}

void LineEditor::leave(const LineBuffer& buffer) {
  draw(buffer.text(), buffer.text().size());
  screen_.verbatim("\r\n").flush();
  cursorRow_ = 0;
}

std::optional<std::string> LineEditor::read() {
  using Effect = LineBuffer::Effect;
  platform::RawTerminal terminal;
  LineBuffer buffer(history_, complete_);
  for (bool isDrawn = false;;) {
    const std::string key = LineBuffer::takeKey(pending_);
    if (key.empty()) {
      if (!std::exchange(isDrawn, true)) draw(buffer.text(), buffer.cursor());
      const std::optional<std::string> bytes = terminal.read(std::chrono::milliseconds(500));
      if (!bytes) return std::nullopt;
      // Escape by itself starts no sequence.
      pending_ = bytes->empty() ? "" : pending_ + *bytes;
      continue;
    }
    isDrawn = false;
    const Effect effect = buffer.press(key, !pending_.empty());
    if (effect != Effect::None) leave(buffer);
    switch (effect) {
      case Effect::None:
        break;
      case Effect::Submit:
        remember(buffer.text());
        return buffer.text();
      case Effect::Cancel:
        buffer = LineBuffer(history_, complete_);
        break;
      case Effect::EndOfInput:
        return std::nullopt;
      case Effect::ClearScreen:
        screen_.verbatim("\x1b[H\x1b[2J");
        break;
      case Effect::ListNames: {
        const std::span names(buffer.names());
        screen_.field(join(names.first(std::min(names.size(), mostNamesListed)), "  "));
        screen_.text(names.size() > mostNamesListed ? "  ...\n" : "\n");
        break;
      }
    }
  }
}

}  // namespace relata::cli
