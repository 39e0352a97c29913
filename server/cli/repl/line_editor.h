#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/console.h"
#include "cli/repl/line_buffer.h"

namespace relata::cli {

/// Reads whole forms from the terminal, with a history that lasts between sessions.
class LineEditor {
 public:
  LineEditor(Output& screen, LineBuffer::Completer complete);

  /// Nothing at the end of the input.
  std::optional<std::string> read();

 private:
  void draw(const std::string& text, std::size_t cursor);
  /// Leaves the text on the screen, with the cursor on a new line.
  void leave(const LineBuffer& buffer);
  void remember(const std::string& entry);

  Output& screen_;
  LineBuffer::Completer complete_;
  std::string historyPath_;
  std::vector<std::string> history_;
  /// Keys that came with those of the last form.
  std::string pending_;
  /// Counted from the row of the prompt.
  std::size_t cursorRow_ = 0;
};

}  // namespace relata::cli
