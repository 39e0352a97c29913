#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace relata::cli {

/// Whether the text stops inside a list, a string or a comment, or after a quote mark.
bool isUnfinished(const std::string& text);

/// The text that is being typed, which may have several lines, and what the keys do to it.
/// It knows nothing of the screen.
class LineBuffer {
 public:
  /// The names that start with a prefix, sorted.
  using Completer = std::function<std::vector<std::string>(std::string_view prefix)>;

  enum class Effect : std::uint8_t { None, Submit, Cancel, EndOfInput, ClearScreen, ListNames };

  /// `history` is oldest first.
  LineBuffer(std::vector<std::string> history, Completer complete);

  /// Removes the first key from `bytes`; empty while that has not arrived whole.
  static std::string takeKey(std::string& bytes);
  /// Text that is pasted brings its own indentation.
  Effect press(std::string_view key, bool isPasted);

  const std::string& text() const { return entries_[current_]; }
  std::size_t cursor() const { return cursor_; }
  /// After `ListNames`.
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::size_t left() const;
  std::size_t right() const;
  std::size_t wordLeft() const;
  std::size_t wordRight() const;
  std::size_t lineStart(std::size_t at) const;
  std::size_t lineEnd(std::size_t at) const;
  void insert(std::string_view part);
  void erase(std::size_t begin, std::size_t end);
  void cut(std::size_t begin, std::size_t end);
  void moveVertically(bool isUp);
  void searchHistory();
  bool move(std::string_view key);
  Effect enter(bool isPasted);
  Effect complete();

  /// The history, and last the new entry. An edit of one lasts until the text is submitted.
  std::vector<std::string> entries_;
  std::size_t current_;
  std::size_t cursor_ = 0;
  std::string cut_;
  Completer complete_;
  std::vector<std::string> names_;
};

}  // namespace relata::cli
