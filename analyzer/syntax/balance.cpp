#include "syntax/balance.h"

#include <algorithm>
#include <string>
#include <utility>

#include "base/text.h"
#include "syntax/characters.h"
#include "syntax/fault.h"
#include "syntax/guess.h"

namespace relata {
namespace {

/// The tokens that the search for likely places may look at, besides a few passes over the file.
constexpr std::size_t baseSearchFuel = 200'000;
constexpr std::size_t searchPasses = 6;

/// The tokens from one opener in the first column to the next: by layout, one top-level form.
struct Stanza {
  std::span<const Token> tokens;
  /// The openers and closers that nothing in the file pairs with.
  std::size_t missing = 0;
  std::size_t extra = 0;
  /// The openers that a later stanza closes.
  std::size_t carried = 0;
};

std::vector<Stanza> splitStanzas(std::span<const Token> tokens, std::string_view text) {
  std::vector<Stanza> stanzas;
  Stanza stanza;
  std::size_t first = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Token& token = tokens[at];
    if (token.kind == TokenKind::Close) stanza.missing > 0 ? --stanza.missing : ++stanza.extra;
    if (token.kind != TokenKind::Open) continue;
    if (at > first && isLineEnd(text[token.begin - 1])) {
      stanza.tokens = tokens.subspan(first, at - first);
      stanzas.push_back(std::exchange(stanza, {}));
      first = at;
    }
    ++stanza.missing;
  }
  stanza.tokens = tokens.subspan(first);
  stanzas.push_back(stanza);
  return stanzas;
}

/// Whether the form is one whose body is often written in the first column.
bool wrapsFile(const Stanza& stanza) {
  if (stanza.tokens.size() < 2) return false;
  const Symbol head = stanza.tokens[1].name;
  return head == "library" || head == "define-library" || head == "module" || head == "module+";
}

/// Lets the closers of later stanzas pay for the openers of earlier ones.
void pairAcrossStanzas(std::vector<Stanza>& stanzas) {
  std::vector<Stanza*> open;
  for (Stanza& stanza : stanzas) {
    while (stanza.extra > 0 && !open.empty()) {
      Stanza& wrapper = *open.front();
      Stanza& opener = wrapper.carried == 0 && wrapsFile(wrapper) ? wrapper : *open.back();
      --stanza.extra;
      --opener.missing;
      ++opener.carried;
      while (!open.empty() && open.back()->missing == 0) open.pop_back();
    }
    if (stanza.missing > 0) open.push_back(&stanza);
  }
}

/// Copies tokens with the guessed edits, and makes any further edit that balance needs.
class Balancer {
 public:
  Balancer(std::span<const Token> tokens, const SourceFile& file, std::vector<Diagnostic>& faults)
      : tokens_(tokens), file_(file), text_(file.text()), faults_(faults) {
    balanced_.reserve(tokens.size() + 16);
  }

  std::vector<Token> balance() && {
    std::vector<Stanza> stanzas = splitStanzas(tokens_, text_);
    pairAcrossStanzas(stanzas);
    for (const Stanza& stanza : stanzas) copy(stanza, &stanza == &stanzas.back());
    return std::move(balanced_);
  }

 private:
  void copy(const Stanza& stanza, bool last) {
    if (open_.empty() && isBalanced(stanza.tokens, text_)) {
      balanced_.insert(balanced_.end(), stanza.tokens.begin(), stanza.tokens.end());
      return;
    }
    std::vector<BracketEdit> edits;
    if (stanza.missing + stanza.extra > 0) {
      edits = guessBracketEdits(stanza.tokens, text_, stanza.missing, stanza.extra, fuel_);
    }
    const auto lastCode = std::find_if_not(stanza.tokens.rbegin(), stanza.tokens.rend(),
                                           [](const Token& token) { return token.isTrivia(); });
    const Token* const end = lastCode == stanza.tokens.rend() ? nullptr : &*lastCode;
    std::size_t missing = stanza.missing;
    auto edit = edits.begin();
    hasUnclosedToken_ = std::any_of(stanza.tokens.begin(), stanza.tokens.end(),
                                    [](const Token& token) { return token.isUnclosed(); });
    for (const Token& token : stanza.tokens) {
      std::size_t added = 0;
      bool dropped = false;
      for (; edit != edits.end() && &stanza.tokens[edit->token] == &token; ++edit) {
        edit->adds ? ++added : dropped = true;
      }
      dropped ? drop(token) : keep(token);
      missing -= added;
      if (&token == end) added = last ? open_.size() : added + missing;
      if (added > 0) addClosers(token, added);
    }
  }

  Span spanOf(const Token& token) const { return {&file_, token.begin, token.end}; }
  char closerFor(const Token& opener) const { return closerOf(text_[opener.end - 1]); }
  bool wantsFaults() const { return !hasUnclosedToken_ && faults_.size() < maxSyntaxFaults; }

  /// The opener, and the form's name if it has one.
  Span headOf(const Token& opener) const {
    const Token* const next = &opener + 1;
    const bool named = &opener != &tokens_.back() && next->name && next->begin == opener.end;
    return {&file_, opener.begin, named ? next->end : opener.end};
  }

  std::string describe(const Token& opener) const {
    return format("`{}` on line {}", excerpt(headOf(opener).text(), 24),
                  spanOf(opener).lineNumber());
  }

  void keep(const Token& token) {
    if (token.kind == TokenKind::Open) open_.push_back(&token);
    if (token.kind == TokenKind::Close) {
      if (open_.empty()) return drop(token);
      if (text_[token.begin] != closerFor(*open_.back())) reportMismatch(*open_.back(), token);
      open_.pop_back();
    }
    balanced_.push_back(token);
  }

  void reportMismatch(const Token& opener, const Token& closer) {
    if (!wantsFaults()) return;
    const std::string wanted(1, closerFor(opener));
    Diagnostic fault =
        syntaxFault(spanOf(closer), format("expected `{}` to close {}, but found `{}`", wanted,
                                           describe(opener), closer.in(text_)));
    fault.notes.push_back({headOf(opener), "opened here"});
    fault.fixes.push_back(guessedFix(format("Replace with `{}`", wanted), spanOf(closer), wanted));
    faults_.push_back(std::move(fault));
  }

  /// Closers dropped side by side are one fault.
  void drop(const Token& closer) {
    Span span = spanOf(closer);
    if (lastDropped_ != nullptr && lastDropped_->end == closer.begin) {
      span.begin = faults_.back().span.begin;
      faults_.pop_back();
    } else if (!wantsFaults()) {
      return;
    }
    lastDropped_ = &closer;
    const std::string closers = excerpt(span.text(), 12);
    const char* const reason =
        open_.empty() ? "no list is open here" : "the indentation shows that the list goes on";
    faults_.push_back(syntaxFault(span, format("extra `{}`: {}", closers, reason)));
    faults_.back().fixes.push_back(guessedFix(format("Remove `{}`", closers), span, ""));
  }

  /// Where a list ends that lacks its closer after `last`: past the white space in which the user
  /// may be typing, but before the line of the next token.
  std::uint32_t openEndAfter(const Token& last) const {
    if (&last == &tokens_.back()) return static_cast<std::uint32_t>(text_.size());
    const std::uint32_t next = (&last + 1)->begin;
    const std::size_t lineEnd = text_.substr(last.end, next - last.end).find_last_of("\r\n");
    return lineEnd == std::string_view::npos ? next
                                             : last.end + static_cast<std::uint32_t>(lineEnd);
  }

  void addClosers(const Token& last, std::size_t count) {
    count = std::min(count, open_.size());
    if (count == 0) return;
    const std::span<const Token* const> openers = std::span(open_).last(count);
    if (wantsFaults()) reportMissing(last, openers);
    const std::uint32_t end = openEndAfter(last);
    balanced_.insert(balanced_.end(), count, {end, end, TokenKind::Close});
    open_.resize(open_.size() - count);
    lastDropped_ = nullptr;
  }

  void reportMissing(const Token& last, std::span<const Token* const> openers) {
    std::string closers;
    for (auto opener = openers.rbegin(); opener != openers.rend(); ++opener) {
      closers += closerFor(**opener);
    }
    const Token& outermost = *openers.front();
    const std::string shown = excerpt(closers, 12);
    Diagnostic fault = syntaxFault(
        spanOf(last), format("missing `{}` after this, to close {}", shown, describe(outermost)));
    fault.notes.push_back({headOf(outermost), "opened here"});
    fault.fixes.push_back(
        guessedFix(format("Insert `{}`", shown), {&file_, last.end, last.end}, closers));
    faults_.push_back(std::move(fault));
  }

  std::span<const Token> tokens_;
  const SourceFile& file_;
  std::string_view text_;
  std::vector<Diagnostic>& faults_;
  std::size_t fuel_ = baseSearchFuel + searchPasses * tokens_.size();
  std::vector<Token> balanced_;
  std::vector<const Token*> open_;
  /// An unclosed string takes in brackets, so it is the one fault of its stanza.
  bool hasUnclosedToken_ = false;
  /// The closer that the last fault drops, if it drops one.
  const Token* lastDropped_ = nullptr;
};

}  // namespace

bool isBalanced(std::span<const Token> tokens, std::string_view text) {
  std::string closers;
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::Open) closers += closerOf(text[token.end - 1]);
    if (token.kind != TokenKind::Close) continue;
    if (closers.empty() || closers.back() != text[token.begin]) return false;
    closers.pop_back();
  }
  return closers.empty();
}

std::vector<Token> balanceTokens(std::span<const Token> tokens, const SourceFile& file,
                                 std::vector<Diagnostic>& faults) {
  return Balancer(tokens, file, faults).balance();
}

}  // namespace relata
