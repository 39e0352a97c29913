#include "syntax/language.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace relata {
namespace {

constexpr std::pair<LanguageKind, std::string_view> knownLanguages[] = {
    {LanguageKind::Plain,
     "racket racket/base racket/load scheme scheme/base mzscheme r5rs r6rs r7rs minikanren"},
    {LanguageKind::Typed,
     "typed/racket typed/racket/base typed/racket/no-check typed/racket/base/no-check "
     "typed/racket/shallow typed/racket/optional typed/racket/deep typed/scheme typed/scheme/base"},
    {LanguageKind::Student, "htdp htdp/bsl htdp/bsl+ htdp/isl htdp/isl+ htdp/asl"},
    {LanguageKind::Extended,
     "racket/gui racket/gui/base scheme/gui scheme/load eopl plai sicp rosette rosette/safe "
     "slideshow cKanren"},
};

/// Where `at-exp` first reads otherwise than Racket: the top-level form with a name that starts
/// with `@`.
std::optional<std::uint32_t> firstAtExpression(const Document& document) {
  const std::string_view text = document.file->text();
  const auto at = std::ranges::find_if(
      document.tokens, [&](const Token& token) { return token.in(text).starts_with('@'); });
  if (at == document.tokens.end()) return std::nullopt;
  const auto form = std::ranges::find_if(
      document.forms, [&](const Datum* each) { return each->span.end > at->begin; });
  return form != document.forms.end() ? (*form)->span.begin : at->begin;
}

}  // namespace

LanguageKind languageKindOf(const Document& document) {
  if (!document.language) return LanguageKind::Plain;
  const std::string_view name = document.language.text();
  LanguageKind found = name.starts_with('"') ? LanguageKind::Module : LanguageKind::Unknown;
  for (const auto& row : knownLanguages) {
    forEachWord(row.second, [&](std::string_view known) {
      if (known == name) found = row.first;
    });
  }
  return found;
}

std::optional<UnreadText> unreadTextOf(const Document& document) {
  if (!document.language) return std::nullopt;
  const auto token = std::ranges::find(document.tokens, TokenKind::Language, &Token::kind);
  if (token == document.tokens.end()) return std::nullopt;
  const std::string_view line = token->in(document.file->text());
  if (!line.starts_with("#lang")) return std::nullopt;
  std::optional<UnreadText> unread;
  for (std::size_t at = line.find_first_of(" \t");
       (at = line.find_first_not_of(" \t", at)) != std::string_view::npos;) {
    const std::string_view word = line.substr(at, line.find_first_of(" \t", at) - at);
    const auto begin = static_cast<std::uint32_t>(token->begin + at);
    const Span cause{document.file.get(), begin, begin + static_cast<std::uint32_t>(word.size())};
    at += word.size();
    if (word == "at-exp") {
      if (const auto first = firstAtExpression(document)) unread = {cause, *first};
    } else if (document.language == word ? languageKindOf(document) == LanguageKind::Unknown
                                         : word != "s-exp" && word != "errortrace") {
      return UnreadText{cause, token->end};
    }
  }
  return unread;
}

}  // namespace relata
