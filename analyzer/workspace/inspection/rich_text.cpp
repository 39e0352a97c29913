#include "workspace/inspection/rich_text.h"

#include <algorithm>
#include <utility>

#include "base/printable.h"
#include "base/text.h"

namespace relata::workspace {
namespace {

/// Whether the character at `at` could start Markdown, HTML, a bare link or an editor's icon.
bool isMarkup(std::string_view line, std::size_t at) {
  const char character = line[at];
  const std::string_view before = line.substr(0, at);
  if (std::string_view("\\`*_[]<>&|~$@").find(character) != std::string_view::npos) return true;
  if (at == 0) return std::string_view("#-+=").find(character) != std::string_view::npos;
  if (character == ':') return line.substr(at).starts_with("://");
  if (character == '.' && (before.ends_with("www") || before.ends_with("WWW"))) return true;
  return (character == '.' || character == ')') &&
         before.find_first_not_of("0123456789") == std::string_view::npos;
}

/// The length of the code that opens at `at`, with its backticks; 0 if none does. The code may
/// hold quasiquotes inside its brackets, and a quasiquote opens none.
std::size_t quotedCodeAt(std::string_view line, std::size_t at) {
  if (line[at] != '`' || (at > 0 && line[at - 1] != ' ' && line[at - 1] != '(')) return 0;
  std::size_t close = at + 1;
  for (int depth = 0; close < line.size() && (line[close] != '`' || depth > 0); ++close) {
    if (line[close] == '(') ++depth;
    if (line[close] == ')' && --depth < 0) return 0;
  }
  if (close == line.size() || close == at + 1 || line[close - 1] == ' ') return 0;
  const bool endsWord = close + 1 == line.size() ||
                        std::string_view(" .,:;)?").find(line[close + 1]) != std::string_view::npos;
  return endsWord ? close + 1 - at : 0;
}

/// The length of the list, with any quote before it, that starts a word at `at`; 0 if none does.
std::size_t writtenListAt(std::string_view line, std::size_t at) {
  if (at >= line.size() || (at > 0 && line[at - 1] != ' ')) return 0;
  const std::size_t open = line[at] == '\'' || line[at] == '`' ? at + 1 : at;
  if (!line.substr(open).starts_with('(')) return 0;
  std::size_t depth = 0;
  for (std::size_t close = open; close < line.size(); ++close) {
    if (line[close] == '(') ++depth;
    if (line[close] == ')' && --depth == 0) return close + 1 - at;
  }
  return 0;
}

/// Longer than any run of backticks in `code`.
std::string fenceFor(std::string_view code, std::size_t shortest) {
  std::size_t run = 0;
  for (const char character : code) {
    run = character == '`' ? run + 1 : 0;
    shortest = std::max(shortest, run + 1);
  }
  std::string fence(shortest, '`');
  return fence;
}

std::string proseAsMarkdown(std::string_view line, std::size_t listsEnd) {
  const std::size_t indent = std::min(line.find_first_not_of(" \t"), line.size());
  line.remove_prefix(indent);
  const std::string_view withLists = line.substr(0, listsEnd - std::min(listsEnd, indent));
  std::string markdown;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (const std::size_t length = quotedCodeAt(line, at); length > 0) {
      const std::string_view code = line.substr(at + 1, length - 2);
      markdown += format("{0}{1}{0}", fenceFor(code, 1), code);
      at += length - 1;
    } else if (const std::size_t size = writtenListAt(withLists, at); size > 0) {
      const std::string_view code = line.substr(at, size);
      markdown +=
          format("{0}{1}{2}{1}{0}", fenceFor(code, 1), code.starts_with('`') ? " " : "", code);
      at += size - 1;
    } else {
      if (isMarkup(line, at)) markdown += '\\';
      markdown += line[at];
    }
  }
  return markdown;
}

std::string codeAsMarkdown(std::string_view code) {
  return format("{0}scheme\n{1}\n{0}", fenceFor(code, 3), code);
}

}  // namespace

void RichText::addHeading(std::string_view prose) { add(Kind::Heading, printable(prose)); }
void RichText::addParagraph(std::string_view prose) { add(Kind::Paragraph, printable(prose)); }
void RichText::addItem(std::string_view prose) { add(Kind::Item, printable(prose)); }
void RichText::addSeparator() { separatorDue_ = !empty(); }

void RichText::addRemark(std::string_view prose, std::string_view place) {
  const std::string shown = printable(prose);
  add(Kind::Item, place.empty() ? shown : format("{} ({})", shown, printable(place)), shown.size());
}

void RichText::addCode(const std::vector<std::string>& lines) {
  std::vector<std::string> shown;
  shown.reserve(lines.size());
  for (const std::string& line : lines) shown.push_back(printable(line));
  add(Kind::Code, join(shown, "\n"));
}

void RichText::add(Kind kind, std::string text, std::size_t listsEnd) {
  if (text.empty()) return;
  if (std::exchange(separatorDue_, false)) blocks_.push_back({Kind::Separator, "---"});
  blocks_.push_back({kind, std::move(text), listsEnd});
}

template <class Render>
std::string RichText::render(const Render& renderBlock) const {
  std::string text;
  const Block* previous = nullptr;
  for (const Block& block : blocks_) {
    if (previous != nullptr) {
      text += block.kind == Kind::Item && previous->kind == Kind::Item ? "\n" : "\n\n";
    }
    if (block.kind == Kind::Item) text += "- ";
    text += renderBlock(block);
    previous = &block;
  }
  return text;
}

std::string RichText::markdown() const {
  return render([](const Block& block) {
    if (block.kind == Kind::Separator) return block.text;
    if (block.kind == Kind::Code) return codeAsMarkdown(block.text);
    const std::string prose = proseAsMarkdown(block.text, block.listsEnd);
    return block.kind == Kind::Heading ? format("**{}**", prose) : prose;
  });
}

std::string RichText::plain() const {
  return render([](const Block& block) { return block.text; });
}

std::string shortened(std::string_view text, std::size_t maxCharacters) {
  std::string_view rest = text;
  for (std::size_t count = 0; count < maxCharacters && !rest.empty(); ++count) takeCodePoint(rest);
  return printable(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "" : "…");
}

std::vector<std::string> linesOf(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

}  // namespace relata::workspace
