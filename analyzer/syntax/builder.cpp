#include "syntax/builder.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "base/text.h"
#include "syntax/atom.h"
#include "syntax/fault.h"

namespace relata {
namespace {

/// The last word of a `#lang` line, since any before it, such as `at-exp`, only wrap that one.
Symbol languageNamed(std::string_view line) {
  if (line.starts_with("#!")) return Symbol(line.substr(2));
  if (line.starts_with("#reader")) return Symbol("htdp");
  line = line.substr(0, line.find_last_not_of(" \t") + 1);
  return Symbol(line.substr(line.find_last_of(" \t") + 1));
}

/// Other Schemes give meanings to `##x`, `#/x/` and the like, so those are not called faults.
bool mayBeAnExtension(std::string_view spelling) {
  if (spelling == "#nil" || spelling.starts_with("#reader")) return true;
  return spelling.size() > 1 &&
         std::string_view("#/*$?@+-_^~=>").find(spelling[1]) != spelling.npos;
}

class FormBuilder {
 public:
  FormBuilder(std::span<const Token> tokens, Document& document)
      : next_(tokens.data()),
        end_(tokens.data() + tokens.size()),
        document_(document),
        file_(document.file.get()),
        text_(file_->text()) {}

  void readAll() {
    while (next_ != end_) {
      if (!skipToDatum(0)) {
        if (next_ != end_) ++next_;
      } else if (next_->in(text_) == "#!eof") {
        return;
      } else {
        document_.forms.push_back(readDatum(0));
      }
    }
  }

 private:
  Span spanOf(const Token& token) const { return {file_, token.begin, token.end}; }
  Span spanFrom(const Token& first) const { return {file_, first.begin, next_[-1].end}; }
  Datum* make(DatumKind kind, Span span) {
    return document_.arena.make(Datum{.kind = kind, .span = span});
  }

  void report(Diagnostic fault) {
    if (document_.faults.size() < maxSyntaxFaults) document_.faults.push_back(std::move(fault));
  }
  void report(Span span, std::string message) { report(syntaxFault(span, std::move(message))); }

  void reportUnclosed(const Token& token, std::string_view what, std::string_view mark) {
    Diagnostic fault = syntaxFault(spanOf(token), format("this {} is never closed", what));
    fault.fixes.push_back(
        guessedFix(format("Insert `{}`", mark), {file_, token.end, token.end}, std::string(mark)));
    report(std::move(fault));
  }

  /// Passes comments and directives. False at a closer, or at the end.
  bool skipToDatum(std::size_t depth) {
    while (next_ != end_) {
      if (next_->isTrivia()) {
        readTrivia(*next_++);
      } else if (next_->kind == TokenKind::DatumComment) {
        readDatumComment(depth);
      } else {
        return next_->kind != TokenKind::Close;
      }
    }
    return false;
  }

  void readTrivia(const Token& token) {
    const std::string_view spelling = token.in(text_);
    if (token.kind == TokenKind::Language) {
      if (!document_.language) document_.language = languageNamed(spelling);
    } else if (token.kind == TokenKind::Directive) {
      if (spelling == "#!fold-case" || spelling == "#ci") foldCase_ = true;
      if (spelling == "#!no-fold-case" || spelling == "#cs") foldCase_ = false;
    } else {
      document_.comments.push_back(spanOf(token));
      if (token.kind == TokenKind::UnclosedComment) reportUnclosed(token, "comment", "|#");
    }
  }

  void readDatumComment(std::size_t depth) {
    const Token& prefix = *next_++;
    const std::size_t before = document_.comments.size();
    readOperand(prefix, depth);
    document_.comments.resize(before);
    document_.comments.push_back(spanFrom(prefix));
  }

  /// Gives up on the rest of the file.
  Datum* refuseDepth(const Token& token) {
    document_.faults.push_back(syntaxFault(
        spanOf(token), format("nested deeper than the limit of {} levels", limits::nesting)));
    end_ = next_;
    refused_ = true;
    return make(DatumKind::Invalid, spanOf(token));
  }

  /// The datum after a prefix, or an empty invalid one.
  const Datum* readOperand(const Token& prefix, std::size_t depth) {
    if (depth >= limits::nesting) return refuseDepth(prefix);
    if (skipToDatum(depth + 1)) return readDatum(depth + 1);
    if (!refused_) report(spanOf(prefix), format("nothing follows this `{}`", prefix.in(text_)));
    return make(DatumKind::Invalid, {file_, prefix.end, prefix.end});
  }

  const Datum* readDatum(std::size_t depth) {
    const Token& token = *next_++;
    if (token.kind == TokenKind::Open) return readList(token, depth);
    if (token.kind == TokenKind::Prefix) return readAbbreviation(token, depth);
    if (token.kind == TokenKind::TooDeep) return refuseDepth(token);
    Datum* const datum = make(DatumKind::Symbol, spanOf(token));
    if (token.kind == TokenKind::Symbol) {
      const bool folds = foldCase_ && token.name == token.in(text_);
      datum->name = folds ? foldedCase(token.name) : token.name;
    } else {
      datum->kind = readAtom(token, *datum);
    }
    return datum;
  }

  Datum* makeForeign(Span span) {
    Datum* const datum = make(DatumKind::Foreign, span);
    datum->text = span.text();
    return datum;
  }

  const Datum* readAbbreviation(const Token& prefix, std::size_t depth) {
    const Datum* const operand = readOperand(prefix, depth);
    const Span span = {file_, prefix.begin, operand->span.end};
    const Symbol name = headOfPrefix(prefix.in(text_));
    if (!name) return makeForeign(span);
    Datum* const head = make(DatumKind::Symbol, spanOf(prefix));
    head->name = name;
    Datum* const list = make(DatumKind::List, span);
    list->abbreviated = true;
    const Datum* const items[] = {head, operand};
    list->items = document_.arena.copy(items);
    return list;
  }

  struct Dot {
    const Token* token = nullptr;
    /// How many of the list's items come before it.
    std::size_t position = 0;
  };

  const Datum* readList(const Token& opener, std::size_t depth) {
    if (depth >= limits::nesting) return refuseDepth(opener);
    const std::size_t firstItem = items_.size();
    const std::size_t firstDot = dots_.size();
    while (skipToDatum(depth + 1)) {
      if (next_->kind == TokenKind::Dot) {
        dots_.push_back({next_++, items_.size() - firstItem});
      } else {
        const Datum* const item = readDatum(depth + 1);
        items_.push_back(item);
      }
    }
    if (next_ != end_) ++next_;

    const std::size_t tagLength = opener.end - opener.begin - 1;
    const bool foreign = tagLength > 1 || (tagLength == 1 && text_[opener.begin + 1] == '{');
    Datum* const list =
        foreign ? makeForeign(spanFrom(opener))
                : make(tagLength == 0 ? DatumKind::List : DatumKind::Vector, spanFrom(opener));
    if (!foreign) {
      std::span<const Datum*> items = std::span(items_).subspan(firstItem);
      if (dots_.size() > firstDot) applyDots(std::span(dots_).subspan(firstDot), items, *list);
      list->items = document_.arena.copy(items);
    }
    items_.resize(firstItem);
    dots_.resize(firstDot);
    return list;
  }

  /// Reads `(a . b)`, and Racket's `(a . < . b)` as `(< a b)`.
  void applyDots(std::span<const Dot> dots, std::span<const Datum*>& items, Datum& list) {
    const std::size_t before = dots.front().position;
    const std::size_t after = items.size() - before;
    const Span dot = spanOf(*dots.front().token);
    if (!list.isList()) {
      report(dot, "a vector cannot hold a `.`");
    } else if (before == 0) {
      report(dot, "nothing comes before this `.`");
    } else if (dots.size() == 1 && after == 1) {
      list.tail = items.back();
      items = items.first(before);
    } else if (dots.size() == 2 && dots.back().position == before + 1 && after > 1) {
      std::rotate(items.begin(), items.begin() + before, items.begin() + before + 1);
    } else if (dots.size() > 1) {
      report(spanOf(*dots[1].token), "this list already has a `.`");
    } else if (after > 1) {
      report(dot, format("only one datum may follow `.`, but {} do", after));
    } else if (!refused_) {
      report(dot, "nothing follows this `.`");
    }
  }

  /// Stores the token's value in `datum`, and returns its kind.
  DatumKind readAtom(const Token& token, Datum& datum) {
    const std::string_view spelling = token.in(text_);
    switch (token.kind) {
      case TokenKind::Keyword:
        datum.name = symbolSpelled(spelling.substr(2));
        return DatumKind::Keyword;
      case TokenKind::Boolean:
        datum.integer = (spelling[1] | 0x20) == 't' ? 1 : 0;
        return DatumKind::Boolean;
      case TokenKind::Number:
        if (const auto integer = integerSpelled(spelling)) {
          datum.integer = *integer;
          return DatumKind::Integer;
        }
        datum.text = spelling;
        return DatumKind::Number;
      case TokenKind::Character:
        if (const auto character = characterSpelled(spelling)) {
          datum.integer = *character;
          return DatumKind::Character;
        }
        report(datum.span, format("no character is named `{}`", excerpt(spelling, 24)));
        return DatumKind::Invalid;
      case TokenKind::String:
        return readString(spelling.substr(1, spelling.size() - 2), datum);
      case TokenKind::HereString:
        datum.text = document_.arena.copyText(hereStringSpelled(spelling));
        return DatumKind::String;
      default:
        if (token.kind == TokenKind::Foreign ||
            (token.kind == TokenKind::Unknown && mayBeAnExtension(spelling))) {
          datum.text = spelling;
          return DatumKind::Foreign;
        }
        reportBadToken(token);
        return DatumKind::Invalid;
    }
  }

  DatumKind readString(std::string_view body, Datum& datum) {
    if (body.find('\\') == body.npos && body.find('\r') == body.npos) {
      datum.text = body;
      return DatumKind::String;
    }
    const bool racket = document_.language || file_->path().ends_with(".rkt");
    const auto [contents, badEscape] = stringSpelled(body, racket);
    if (!badEscape.empty()) {
      const auto begin = static_cast<std::uint32_t>(badEscape.data() - text_.data());
      report({file_, begin, begin + static_cast<std::uint32_t>(badEscape.size())},
             format("`{}` means nothing in a string; write `\\\\` for a backslash",
                    excerpt(badEscape)));
      return DatumKind::Invalid;
    }
    datum.text = document_.arena.copyText(contents);
    return DatumKind::String;
  }

  void reportBadToken(const Token& token) {
    const std::string_view spelling = token.in(text_);
    if (token.kind == TokenKind::Dot) {
      report(spanOf(token), "a `.` belongs before the last item of a list");
    } else if (spelling.starts_with("#<<")) {
      report(spanOf(token), "this here string is never closed");
    } else if (token.kind == TokenKind::UnclosedString) {
      reportUnclosed(token, "string", "\"");
    } else if (spelling.starts_with("|#")) {
      Diagnostic fault = syntaxFault(spanOf(token), "this `|#` closes no comment");
      fault.fixes.push_back(guessedFix("Remove `|#`", {file_, token.begin, token.begin + 2}, ""));
      report(std::move(fault));
    } else if (token.kind == TokenKind::UnclosedSymbol && spelling.find('|') != spelling.npos) {
      reportUnclosed(token, "`|`", "|");
    } else {
      report(spanOf(token), format("`{}` is not Scheme syntax", excerpt(spelling, 24)));
    }
  }

  const Token* next_;
  const Token* end_;
  Document& document_;
  const SourceFile* file_;
  std::string_view text_;
  /// The items and dots of all the lists being read, innermost last.
  std::vector<const Datum*> items_;
  std::vector<Dot> dots_;
  bool foldCase_ = false;
  bool refused_ = false;
};

}  // namespace

void buildForms(std::span<const Token> tokens, Document& document) {
  FormBuilder(tokens, document).readAll();
}

}  // namespace relata
