#include "syntax/format.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "syntax/characters.h"
#include "syntax/indenter.h"

namespace relata {
namespace {

/// A line that belongs further right than this stays as it is, which bounds the output's size.
constexpr std::uint32_t widestIndent = 200;

/// In these languages, white space between tokens can carry meaning.
bool hasOwnReader(const Document& document) {
  const auto line =
      std::find_if(document.tokens.begin(), document.tokens.end(),
                   [](const Token& token) { return token.kind != TokenKind::Comment; });
  if (line == document.tokens.end() || line->kind != TokenKind::Language) return false;
  const std::string_view spelling = line->in(document.file->text());
  for (const char* name : {"at-exp", "scribble", "pollen", "sweet", "datalog", "rhombus", " 2d"}) {
    if (spelling.find(name) != std::string_view::npos) return true;
  }
  return false;
}

class Formatter {
 public:
  explicit Formatter(const Document& document)
      : document_(document), text_(document.file->text()), indenter_(document) {
    if (text_.starts_with("\uFEFF")) offset_ = 3;
  }

  std::vector<TextEdit> edits() && {
    for (const Token& token : document_.tokens) {
      const bool ends = indenter_.atTopLevel() && token.in(text_) == "#!eof";
      lay(token);
      if (ends) return std::move(edits_);
    }
    if (previous_ != nullptr) endLastLine();
    return std::move(edits_);
  }

 private:
  bool isLineComment(const Token& token) const { return text_[token.begin] == ';'; }

  void replace(std::uint32_t begin, std::uint32_t end, std::string replacement) {
    if (text_.substr(begin, end - begin) == replacement) return;
    edits_.push_back({{document_.file.get(), begin, end}, std::move(replacement)});
  }

  /// Trims each line that ends before `end`, and leaves `offset_` at the start of the next.
  /// Form feeds stay, since they divide a file into pages.
  void trimLines(std::uint32_t end) {
    for (std::uint32_t at = offset_; at < end; ++at) {
      if (!isLineEnd(text_[at]) && text_[at] != '\f') continue;
      // Nothing but these blanks keeps a CR from joining the next LF into one line end.
      const bool parts = text_[at] == '\n' && offset_ > 0 && text_[offset_ - 1] == '\r';
      if (!parts) replace(offset_, at, "");
      offset_ = at + 1;
    }
  }

  void endLastLine() {
    const auto size = static_cast<std::uint32_t>(text_.size());
    const std::string_view lineEnd = document_.file->lineEnd();
    replace(offset_, size, std::string(lineEnd));
  }

  std::uint32_t indentFor(const Token& token, std::uint32_t written) const {
    if (token.kind == TokenKind::Comment) {
      // Code that is commented out at the margin stays there, as does a block comment's frame.
      if (written == 0 || hasLineEnd(token.in(text_))) return written;
      if (trailingComment_ && trailingComment_->written == written) return trailingComment_->column;
    }
    const std::uint32_t indent = indenter_.nextIndent();
    return indent <= widestIndent ? indent : written;
  }

  /// The space between two tokens on one line. Wider gaps stay, since they often align columns.
  std::string_view spacingBefore(const Token& token, std::string_view gap) const {
    if (token.isTrivia() || previous_->isTrivia()) return gap;
    if (previous_->kind == TokenKind::Open || token.kind == TokenKind::Close) return "";
    const bool crowded = previous_->kind == TokenKind::Close ||
                         (previous_->kind == TokenKind::Symbol && token.kind == TokenKind::Open);
    return gap.empty() && crowded ? " " : gap;
  }

  void lay(const Token& token) {
    const std::string_view gap = text_.substr(offset_, token.begin - offset_);
    const bool startsLine = previous_ == nullptr || hasLineEnd(gap);
    written_ = columnAfter(gap, written_);
    if (startsLine) {
      trimLines(token.begin);
      column_ = indentFor(token, written_);
      replace(offset_, token.begin, std::string(column_, ' '));
    } else {
      const std::string_view spacing = spacingBefore(token, gap);
      column_ = columnAfter(spacing, column_);
      replace(offset_, token.begin, std::string(spacing));
    }
    indenter_.place(token, column_, startsLine);
    noteTrailingComment(token, startsLine);

    std::string_view spelling = token.in(text_);
    if (isLineComment(token)) spelling = spelling.substr(0, spelling.find_last_not_of(" \t") + 1);
    column_ = columnAfter(spelling, column_);
    written_ = columnAfter(spelling, written_);
    offset_ = token.begin + static_cast<std::uint32_t>(spelling.size());
    previous_ = &token;
  }

  /// A comment beside code may go on below, in the same column.
  void noteTrailingComment(const Token& token, bool startsLine) {
    if (isLineComment(token) && !startsLine) {
      trailingComment_ = {written_, column_};
    } else if (!isLineComment(token) || (trailingComment_ && trailingComment_->column != column_)) {
      trailingComment_.reset();
    }
  }

  struct Columns {
    std::uint32_t written = 0;
    std::uint32_t column = 0;
  };

  const Document& document_;
  std::string_view text_;
  Indenter indenter_;
  std::vector<TextEdit> edits_;
  const Token* previous_ = nullptr;
  std::optional<Columns> trailingComment_;
  /// How far the text is laid out, and that place's column before and after the edits.
  std::uint32_t offset_ = 0;
  std::uint32_t written_ = 0;
  std::uint32_t column_ = 0;
};

}  // namespace

std::vector<TextEdit> formatDocument(const Document& document) {
  if (!document.faults.empty() || hasOwnReader(document)) return {};
  return Formatter(document).edits();
}

std::string formattedText(const Document& document) {
  const std::string_view text = document.file->text();
  std::string formatted;
  std::uint32_t offset = 0;
  for (const TextEdit& edit : formatDocument(document)) {
    formatted.append(text.substr(offset, edit.span.begin - offset)).append(edit.replacement);
    offset = edit.span.end;
  }
  return formatted.append(text.substr(offset));
}

std::uint32_t indentationOf(const Document& document, std::uint32_t line) {
  const std::string_view text = document.file->text();
  const std::uint32_t lineStart = document.file->lineStart(line);
  Indenter indenter(document);
  std::uint32_t offset = 0;
  std::uint32_t column = 0;
  for (const Token& token : document.tokens) {
    if (token.begin >= lineStart) break;
    if (token.end > lineStart) {
      const std::string_view inside = document.file->lineText(line);
      return columnAfter(inside.substr(0, inside.find_first_not_of(" \t")), 0);
    }
    const std::string_view passed = text.substr(offset, token.begin - offset);
    column = columnAfter(passed, column);
    if (column == 0 && token.kind == TokenKind::Open && !document.faults.empty()) {
      indenter.restart();
    }
    indenter.place(token, column, hasLineEnd(passed));
    offset = token.begin;
  }
  return indenter.nextIndent();
}

}  // namespace relata
