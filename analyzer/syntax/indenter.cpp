#include "syntax/indenter.h"

#include "syntax/style.h"

namespace relata {
namespace {

/// The macro that a top-level form defines, if any.
Symbol macroDefinedBy(const Datum& form) {
  const bool defines = form.startsWith("define-syntax") || form.startsWith("define-syntax-rule");
  if (!defines || form.items.size() < 3) return {};
  const Datum& target = *form.items[1];
  return target.items.empty() ? target.name : target.items.front()->name;
}

}  // namespace

Indenter::Indenter(const Document& document) : text_(document.file->text()) {
  for (const Datum* form : document.forms) {
    if (const Symbol macro = macroDefinedBy(*form)) bodyMacros_.insert(macro);
  }
}

void Indenter::restart() {
  lists_.resize(1);
  prefixColumn_.reset();
  prefixQuotes_.reset();
}

void Indenter::place(const Token& token, std::uint32_t column, bool startsLine) {
  if (token.isTrivia()) return;
  lists_.back().broken |= startsLine && lists_.back().items > 0;
  if (token.isPrefix()) {
    if (!prefixColumn_) prefixColumn_ = column;
    if (token.kind == TokenKind::Prefix) prefixQuotes_ = token.in(text_) == "'";
    return;
  }
  if (token.kind == TokenKind::Close) {
    if (lists_.size() > 1) lists_.pop_back();
  } else {
    addItem(token, prefixColumn_.value_or(column));
  }
  if (token.kind == TokenKind::Open) {
    const std::uint32_t width = token.end - token.begin;
    lists_.push_back({column + width, width > 1 || prefixQuotes_.value_or(lists_.back().quoted)});
  }
  prefixColumn_.reset();
  prefixQuotes_.reset();
}

void Indenter::addItem(const Token& token, std::uint32_t column) {
  List& list = lists_.back();
  const bool bareSymbol = token.kind == TokenKind::Symbol && !prefixColumn_;
  if (list.items == 0 && bareSymbol) {
    list.headIsSymbol = true;
    list.operandsBeforeBody = operandsBeforeBody(token.name.text());
    if (!list.operandsBeforeBody && bodyMacros_.contains(token.name)) list.operandsBeforeBody = 1;
    list.mayBeNamedLet = token.name == "let";
  } else if (list.items == 1) {
    if (!list.broken) list.operandColumn = column;
    list.tabular = list.quoted && token.kind != TokenKind::Open;
    if (list.mayBeNamedLet && bareSymbol) list.operandsBeforeBody = 2;
  }
  ++list.items;
}

std::uint32_t Indenter::nextIndent() const {
  const List& list = lists_.back();
  if (lists_.size() == 1 || !list.headIsSymbol) return list.inside;
  if (!list.operandsBeforeBody) {
    return list.tabular ? list.inside : list.operandColumn.value_or(list.inside);
  }
  // Operands before the body line up, and so do the clauses of `cond` when one follows the word.
  const bool inBody = list.items > *list.operandsBeforeBody && *list.operandsBeforeBody > 0;
  return inBody ? list.inside + 1 : list.operandColumn.value_or(list.inside + 1);
}

}  // namespace relata
