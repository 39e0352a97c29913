#include "expand/core/directives.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace relata {
namespace {

constexpr std::string_view directiveBlanks = " \t\r\n\f\v";

Directive::Kind directiveKind(std::string_view keyword) {
  if (keyword == "dialect") return Directive::Kind::Dialect;
  if (keyword == "mode") return Directive::Kind::Mode;
  if (keyword == "type") return Directive::Kind::Type;
  if (keyword == "signature") return Directive::Kind::Signature;
  return keyword == "ignore" ? Directive::Kind::Ignore : Directive::Kind::Unknown;
}

std::optional<Directive> parseDirective(const Span& comment) {
  constexpr std::string_view marker = "relata:";
  constexpr std::string_view separators = " \t\r\n\f\v,=()[]";
  const std::string_view text = comment.text();
  if (!text.starts_with(';')) return std::nullopt;
  std::size_t at = text.find_first_not_of("; \t");
  if (at == std::string_view::npos || !text.substr(at).starts_with(marker)) return std::nullopt;

  Directive directive;
  directive.span = comment;
  at += marker.size();
  while ((at = text.find_first_not_of(separators, at)) != std::string_view::npos) {
    const std::size_t end = std::min(text.find_first_of(separators, at), text.size());
    const Span word = {comment.file, comment.begin + static_cast<std::uint32_t>(at),
                       comment.begin + static_cast<std::uint32_t>(end)};
    if (word.text().starts_with("--") || word.text().starts_with(';')) break;
    if (directive.keyword) {
      directive.words.push_back(word);
    } else {
      directive.keyword = word;
    }
    at = end;
  }
  directive.kind = directiveKind(directive.keyword.text());
  return directive;
}

std::uint32_t skipDirectiveBlanks(std::string_view text, std::uint32_t from) {
  return static_cast<std::uint32_t>(
      std::min(text.find_first_not_of(directiveBlanks, from), text.size()));
}

/// Whether `comment` follows `directive` directly, and starts with `|`.
bool continuesType(const Span& directive, const Span& comment) {
  const std::string_view text = comment.text();
  const std::size_t first = text.find_first_not_of("; \t");
  return text.starts_with(';') && first != std::string_view::npos && text[first] == '|' &&
         skipDirectiveBlanks(comment.file->text(), directive.end) == comment.begin;
}

}  // namespace

std::vector<Directive> directivesOf(const Document& document) {
  const SourceFile& file = *document.file;
  const std::vector<Span>& comments = document.comments;
  std::vector<Directive> directives;
  // The first text after the latest run of comments, shared by all the directives in that run.
  std::uint32_t afterRun = 0;
  for (std::size_t index = 0; index < comments.size(); ++index) {
    std::optional<Directive> directive = parseDirective(comments[index]);
    if (!directive) continue;
    const std::uint32_t begin = comments[index].begin;
    directive->subject = skipDirectiveBlanks(file.text(), file.lineStart(file.lineOf(begin)));
    if (directive->subject == begin) {
      afterRun = std::max(afterRun, begin);
      for (std::size_t next = index; next < comments.size() && comments[next].begin == afterRun;
           ++next) {
        afterRun = skipDirectiveBlanks(file.text(), comments[next].end);
      }
      directive->subject = afterRun;
    }
    while (directive->kind == Directive::Kind::Type && index + 1 < comments.size() &&
           continuesType(directive->span, comments[index + 1])) {
      directive->span.end = comments[++index].end;
    }
    directives.push_back(std::move(*directive));
  }
  return directives;
}

}  // namespace relata
