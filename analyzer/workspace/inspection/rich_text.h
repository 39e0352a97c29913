#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace relata::workspace {

/// Text for a hover or a completion. Every string given to it stays text in either rendering.
/// In prose, a name between backticks is shown as code.
class RichText {
 public:
  void addHeading(std::string_view prose);
  void addParagraph(std::string_view prose);
  /// One item of a list.
  void addItem(std::string_view prose);
  /// An item in which brackets hold only code, and which ends with `place` in brackets.
  void addRemark(std::string_view prose, std::string_view place);
  void addCode(const std::vector<std::string>& lines);
  /// A line between two parts. It is left out unless it has something on both sides.
  void addSeparator();

  bool empty() const { return blocks_.empty(); }
  std::string markdown() const;
  std::string plain() const;

 private:
  enum class Kind : std::uint8_t { Heading, Paragraph, Item, Code, Separator };
  struct Block {
    Kind kind;
    std::string text;
    /// Lists that end within this many bytes are code.
    std::size_t listsEnd = 0;
  };

  void add(Kind kind, std::string text, std::size_t listsEnd = 0);
  template <class Render>
  std::string render(const Render& renderBlock) const;

  std::vector<Block> blocks_;
  bool separatorDue_ = false;
};

/// `text` made printable, and cut with an ellipsis after `maxCharacters`. White space is kept.
std::string shortened(std::string_view text, std::size_t maxCharacters);

/// The lines of a text with LF line ends.
std::vector<std::string> linesOf(std::string_view text);

}  // namespace relata::workspace
