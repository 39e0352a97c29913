#include <algorithm>
#include <cstdint>
#include <vector>

#include "lsp/features/features.h"
#include "workspace/editing/highlighting.h"

namespace relata::lsp {
namespace {

/// Both follow the order of the legend.
enum class TokenType : std::uint8_t { Function, Parameter, Variable, EnumMember, Keyword, Macro };
enum class TokenModifier : std::uint8_t {
  Declaration = 1,
  DefaultLibrary = 2,
  Relation = 4,
  Logic = 8
};

TokenType tokenTypeOf(const workspace::Highlight& highlight) {
  // In the order of `NameKind`.
  constexpr TokenType types[] = {TokenType::Function, TokenType::Function, TokenType::Parameter,
                                 TokenType::Variable, TokenType::Keyword,  TokenType::Macro};
  return highlight.kind ? types[static_cast<std::size_t>(*highlight.kind)] : TokenType::EnumMember;
}

std::uint32_t tokenModifiersOf(const workspace::Highlight& highlight) {
  const auto bit = [](bool isSet, TokenModifier modifier) {
    return isSet ? static_cast<std::uint32_t>(modifier) : 0U;
  };
  return bit(highlight.isDefinition, TokenModifier::Declaration) |
         bit(highlight.isBuiltin, TokenModifier::DefaultLibrary) |
         bit(highlight.kind == workspace::NameKind::Relation, TokenModifier::Relation) |
         bit(highlight.kind == workspace::NameKind::LogicVariable, TokenModifier::Logic);
}

Json tokensIn(const Request& request, const Span& range) {
  const SourceFile& file = request.file();
  const Client& client = request.client;
  std::vector<std::uint32_t> data;
  std::uint32_t previous = 0;
  for (const workspace::Highlight& highlight : workspace::highlightsIn(request.snapshot(), range)) {
    const Span& span = highlight.span;
    const std::uint32_t line = file.lineOf(span.begin);
    // Counting from the last token, not from the line's start, keeps a very long line linear.
    const Span gap{&file, std::max(previous, file.lineStart(line)), span.begin};
    data.insert(
        data.end(),
        {line - file.lineOf(previous), client.columnsIn(gap.text()), client.columnsIn(span.text()),
         static_cast<std::uint32_t>(tokenTypeOf(highlight)), tokenModifiersOf(highlight)});
    previous = span.begin;
  }
  return {{"data", data}};
}

}  // namespace

Json semanticTokens(const Request& request) {
  const SourceFile& file = request.file();
  return tokensIn(request, {&file, 0, static_cast<std::uint32_t>(file.text().size())});
}

Json semanticTokensInRange(const Request& request) { return tokensIn(request, request.span()); }

Json semanticTokenLegend() {
  return Json::parse(R"({
    "tokenTypes": ["function", "parameter", "variable", "enumMember", "keyword", "macro"],
    "tokenModifiers": ["declaration", "defaultLibrary", "relation", "logic"]
  })");
}

}  // namespace relata::lsp
