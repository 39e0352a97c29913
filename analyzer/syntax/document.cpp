#include "syntax/document.h"

#include <algorithm>
#include <span>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "syntax/balance.h"
#include "syntax/builder.h"
#include "syntax/characters.h"
#include "syntax/fault.h"
#include "syntax/scan.h"

namespace relata {
namespace {

/// The tokens before the first `#!eof` that is at the top level, by brackets or by layout.
std::span<const Token> tokensBeforeEof(std::span<const Token> tokens, std::string_view text) {
  if (text.find("#!eof") == std::string_view::npos) return tokens;
  std::size_t byLayout = tokens.size();
  std::size_t depth = 0;
  bool prefixed = false;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Token& token = tokens[at];
    if (token.kind == TokenKind::Open) ++depth;
    if (token.kind == TokenKind::Close && depth > 0) --depth;
    if (depth == 0) byLayout = tokens.size();
    if (token.kind == TokenKind::Foreign && !prefixed && token.in(text) == "#!eof") {
      if (depth == 0) return tokens.first(at);
      if (isLineEnd(text[token.begin - 1])) byLayout = std::min(byLayout, at);
    }
    if (!token.isTrivia()) prefixed = token.isPrefix();
  }
  return tokens.first(byLayout);
}

void noteRepairedForms(Document& document) {
  auto fault = document.faults.begin();
  for (const Datum* form : document.forms) {
    while (fault != document.faults.end() && fault->span.end <= form->span.begin) ++fault;
    if (fault == document.faults.end()) return;
    if (fault->span.begin < form->span.end) document.repaired.push_back(form->span);
  }
}

void readForms(Document& document) {
  const std::string_view text = document.file->text();
  const std::span<const Token> tokens = tokensBeforeEof(document.tokens, text);
  const bool cutOff = !tokens.empty() && tokens.back().kind == TokenKind::TooDeep;
  if (cutOff || isBalanced(tokens, text)) {
    buildForms(tokens, document);
  } else {
    buildForms(balanceTokens(tokens, *document.file, document.faults), document);
  }
  std::stable_sort(document.faults.begin(), document.faults.end(),
                   [](const Diagnostic& left, const Diagnostic& right) {
                     return left.span.begin < right.span.begin;
                   });
  noteRepairedForms(document);
}

}  // namespace

std::shared_ptr<const Document> readDocument(std::shared_ptr<const SourceFile> file,
                                             const Document* previous) {
  auto document = std::make_shared<Document>();
  document->file = std::move(file);
  const std::string_view text = document->file->text();
  if (text.size() > limits::fileBytes) {
    document->faults.push_back(
        syntaxFault({document->file.get(), 0, 0},
                    format("larger than the limit of {} MiB", limits::fileBytes >> 20U)));
  } else {
    document->tokens = scanTokens(text, previous);
    readForms(*document);
  }
  return document;
}

}  // namespace relata
