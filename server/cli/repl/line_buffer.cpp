#include "cli/repl/line_buffer.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "base/text.h"
#include "syntax/document.h"

namespace relata::cli {
namespace {

constexpr std::string_view nameDelimiters = " \t\n()[]{}'`,\";";

bool isOneOf(std::string_view key, std::initializer_list<std::string_view> keys) {
  return std::ranges::count(keys, key) > 0;
}

struct OpenForms {
  /// The offsets of the brackets that are not closed.
  std::vector<std::size_t> brackets;
  bool endsInToken = false;
};

OpenForms openFormsIn(const std::string& text) {
  OpenForms open;
  const auto document = readDocument(std::make_shared<SourceFile>("<input>", text));
  for (const Token& token : document->tokens) {
    if (token.kind == TokenKind::Open) open.brackets.push_back(token.begin);
    if (token.kind == TokenKind::Close && !open.brackets.empty()) open.brackets.pop_back();
    if (token.kind != TokenKind::Comment) open.endsInToken = token.isUnclosed() || token.isPrefix();
  }
  return open;
}

}  // namespace

bool isUnfinished(const std::string& text) {
  const OpenForms open = openFormsIn(text);
  return open.endsInToken || !open.brackets.empty();
}

LineBuffer::LineBuffer(std::vector<std::string> history, Completer complete)
    : entries_(std::move(history)), current_(entries_.size()), complete_(std::move(complete)) {
  entries_.emplace_back();
}

std::string LineBuffer::takeKey(std::string& bytes) {
  if (bytes.empty() || bytes == "\x1b") return {};
  std::size_t length = 1;
  if (bytes.starts_with("\x1b[") || bytes.starts_with("\x1bO")) {
    length = bytes.find_first_not_of("0123456789;", 2);
    if (length++ == std::string::npos) return {};
  } else if (bytes[0] == '\x1b' || bytes.starts_with("\r\n")) {
    length = 2;
  } else if (std::string_view rest = bytes; takeValidCodePoint(rest)) {
    length = bytes.size() - rest.size();
  } else if (bytes.size() < 4 && std::all_of(bytes.begin() + 1, bytes.end(), isContinuationByte)) {
    return {};
  }
  std::string key = bytes.substr(0, length);
  bytes.erase(0, length);
  return key;
}

std::size_t LineBuffer::left() const {
  std::size_t at = cursor_;
  while (at > 0 && isContinuationByte(text()[--at])) continue;
  return at;
}

std::size_t LineBuffer::right() const {
  std::size_t at = cursor_;
  while (at < text().size() && isContinuationByte(text()[++at])) continue;
  return at;
}

std::size_t LineBuffer::wordLeft() const {
  const std::string_view before = std::string_view(text()).substr(0, cursor_);
  const std::size_t last = before.find_last_not_of(nameDelimiters);
  return last == std::string_view::npos ? 0 : before.find_last_of(nameDelimiters, last) + 1;
}

std::size_t LineBuffer::wordRight() const {
  const std::size_t first = text().find_first_not_of(nameDelimiters, cursor_);
  return std::min(text().find_first_of(nameDelimiters, first), text().size());
}

std::size_t LineBuffer::lineStart(std::size_t at) const {
  return std::string_view(text()).substr(0, at).rfind('\n') + 1;
}

std::size_t LineBuffer::lineEnd(std::size_t at) const {
  return std::min(text().find('\n', at), text().size());
}

void LineBuffer::insert(std::string_view part) {
  entries_[current_].insert(cursor_, part);
  cursor_ += part.size();
}

void LineBuffer::erase(std::size_t begin, std::size_t end) {
  entries_[current_].erase(begin, end - begin);
  cursor_ = begin;
}

void LineBuffer::cut(std::size_t begin, std::size_t end) {
  cut_ = text().substr(begin, end - begin);
  erase(begin, end);
}

/// Past the first or the last line, it goes through the history.
void LineBuffer::moveVertically(bool isUp) {
  const std::size_t start = lineStart(cursor_);
  if (isUp ? start > 0 : lineEnd(cursor_) < text().size()) {
    const std::size_t other = isUp ? lineStart(start - 1) : lineEnd(cursor_) + 1;
    cursor_ = std::min(other + cursor_ - start, lineEnd(other));
    while (isContinuationByte(text()[cursor_])) --cursor_;
  } else if (isUp ? current_ > 0 : current_ + 1 < entries_.size()) {
    isUp ? --current_ : ++current_;
    cursor_ = text().size();
  }
}

/// Goes to the next older entry that holds what has been typed.
void LineBuffer::searchHistory() {
  for (std::size_t at = current_; at > 0; --at) {
    if (entries_[at - 1].find(entries_.back()) == std::string::npos) continue;
    current_ = at - 1;
    cursor_ = text().size();
    return;
  }
}

bool LineBuffer::move(std::string_view key) {
  if (isOneOf(key, {"\x1b[D", "\x1bOD", "\x02"})) {
    cursor_ = left();
  } else if (isOneOf(key, {"\x1b[C", "\x1bOC", "\x06"})) {
    cursor_ = right();
  } else if (isOneOf(key, {"\x1b[H", "\x1bOH", "\x1b[1~", "\x01"})) {
    cursor_ = lineStart(cursor_);
  } else if (isOneOf(key, {"\x1b[F", "\x1bOF", "\x1b[4~", "\x05"})) {
    cursor_ = lineEnd(cursor_);
  } else if (isOneOf(key, {"\x1b[1;5D", "\x1b[1;3D", "\033b"})) {
    cursor_ = wordLeft();
  } else if (isOneOf(key, {"\x1b[1;5C", "\x1b[1;3C", "\033f"})) {
    cursor_ = wordRight();
  } else if (isOneOf(key, {"\x1b[A", "\x1bOA", "\x10"})) {
    moveVertically(true);
  } else if (isOneOf(key, {"\x1b[B", "\x1bOB", "\x0e"})) {
    moveVertically(false);
  } else if (key == "\x12") {
    searchHistory();
  } else {
    return false;
  }
  return true;
}

LineBuffer::Effect LineBuffer::press(std::string_view key, bool isPasted) {
  if (move(key)) return Effect::None;
  if (isOneOf(key, {"\r", "\n", "\r\n"})) return enter(isPasted);
  if (key == "\x03") return Effect::Cancel;
  if (key == "\x04" && text().empty()) return Effect::EndOfInput;
  if (key == "\x0c") return Effect::ClearScreen;
  if (key == "\t" && !isPasted) return complete();
  if (key == "\t") {
    insert(" ");
  } else if (isOneOf(key, {"\x7f", "\x08"})) {
    erase(left(), cursor_);
  } else if (isOneOf(key, {"\x1b[3~", "\x04"})) {
    erase(cursor_, right());
  } else if (isOneOf(key, {"\x17", "\x1b\x7f"})) {
    cut(wordLeft(), cursor_);
  } else if (key == "\x15") {
    cut(lineStart(cursor_), cursor_);
  } else if (key == "\x0b") {
    cut(cursor_, lineEnd(cursor_));
  } else if (key == "\x19") {
    insert(cut_);
  } else if (std::string_view rest = key; takeValidCodePoint(rest).value_or(0) >= U' ') {
    insert(key);
  }
  return Effect::None;
}

LineBuffer::Effect LineBuffer::enter(bool isPasted) {
  if (!isUnfinished(text())) {
    cursor_ = text().size();
    return Effect::Submit;
  }
  const OpenForms open = openFormsIn(text().substr(0, cursor_));
  const bool indents = !isPasted && !open.endsInToken && !open.brackets.empty();
  insert("\n" + std::string(
                    indents ? open.brackets.back() - lineStart(open.brackets.back()) + 2 : 0, ' '));
  return Effect::None;
}

LineBuffer::Effect LineBuffer::complete() {
  const std::string_view before = std::string_view(text()).substr(0, cursor_);
  const std::string prefix(before.substr(before.find_last_of(nameDelimiters) + 1));
  if (prefix.empty()) {
    insert("  ");
    return Effect::None;
  }
  names_ = complete_(prefix);
  if (names_.empty()) return Effect::None;
  const std::string_view shared =
      firstBytes(names_.front(), sharedBytes(names_.front(), names_.back(), false));
  insert(shared.substr(prefix.size()));
  return names_.size() > 1 && shared.size() == prefix.size() ? Effect::ListNames : Effect::None;
}

}  // namespace relata::cli
