#include "syntax/parse.h"

#include <tree_sitter/api.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "syntax/atom.h"
#include "syntax/characters.h"

extern "C" const TSLanguage* tree_sitter_relata();

namespace relata {
namespace {

using Tree = std::unique_ptr<TSTree, decltype(&ts_tree_delete)>;

Tree parseTree(std::string_view text) {
  thread_local const std::unique_ptr<TSParser, decltype(&ts_parser_delete)> parser(
      ts_parser_new(), ts_parser_delete);
  if (ts_parser_language(parser.get()) == nullptr &&
      !ts_parser_set_language(parser.get(), tree_sitter_relata())) {
    throw std::runtime_error("this tree-sitter library cannot load a grammar of ABI 14");
  }
  // No tree-sitter token can hold a NUL, so another control character stands in for it.
  std::string withoutNul;
  if (text.find('\0') != std::string_view::npos) {
    withoutNul = text;
    std::replace(withoutNul.begin(), withoutNul.end(), '\0', '\1');
    text = withoutNul;
  }
  return {ts_parser_parse_string(parser.get(), nullptr, text.data(),
                                 static_cast<std::uint32_t>(text.size())),
          ts_tree_delete};
}

/// Absent for a node that has children.
std::optional<TokenKind> leafKindNamed(std::string_view name) {
  using enum TokenKind;
  // clang-format off
  constexpr std::pair<std::string_view, TokenKind> leaves[] = {
      {"comment", Comment}, {"block_comment", Comment}, {"shebang", Comment},
      {"unclosed_comment", UnclosedComment}, {"language", Language}, {"directive", Directive},
      {"'", Prefix}, {"`", Prefix}, {",", Prefix}, {",@", Prefix}, {"datum_tag", Prefix},
      {"#'", Prefix}, {"#`", Prefix}, {"#,", Prefix}, {"#,@", Prefix}, {"#;", DatumComment},
      {"(", Open}, {"[", Open}, {"{", Open}, {"#(", Open}, {"#[", Open}, {"list_tag", Open},
      {")", Close}, {"]", Close}, {"}", Close}, {"stray_closer", Close},
      {"symbol", Symbol}, {"keyword", Keyword}, {"boolean", Boolean}, {"number", Number},
      {"character", Character}, {"string", String}, {"here_string", HereString}, {"dot", Dot},
      {"tagged_string", Foreign}, {"special", Foreign}, {"unknown", Unknown},
      {"unclosed_string", UnclosedString}, {"unclosed_here_string", UnclosedString},
      {"unclosed_symbol", UnclosedSymbol}};
  // clang-format on
  for (const auto& [leaf, kind] : leaves) {
    if (leaf == name) return kind;
  }
  return std::nullopt;
}

std::optional<TokenKind> leafKindOf(TSSymbol symbol) {
  static const auto kinds = [] {
    std::vector<std::optional<TokenKind>> table(ts_language_symbol_count(tree_sitter_relata()));
    for (std::size_t at = 0; at < table.size(); ++at) {
      table[at] =
          leafKindNamed(ts_language_symbol_name(tree_sitter_relata(), static_cast<TSSymbol>(at)));
    }
    return table;
  }();
  // Only an error node is past the table, and only text that is not UTF-8 can make one.
  return symbol < kinds.size() ? kinds[symbol] : TokenKind::Unknown;
}

/// Appends the leaves of the tree for `text` from `offset` to `end`, as far as `trusted`.
void appendLeaves(std::string_view text, std::uint32_t offset, std::uint32_t end,
                  std::uint32_t trusted, std::vector<Token>& tokens) {
  const Tree tree = parseTree(text.substr(offset, end - offset));
  TSTreeCursor cursor = ts_tree_cursor_new(ts_tree_root_node(tree.get()));
  const std::unique_ptr<TSTreeCursor, decltype(&ts_tree_cursor_delete)> owner(
      &cursor, ts_tree_cursor_delete);
  for (;;) {
    const TSNode node = ts_tree_cursor_current_node(&cursor);
    if (const std::optional<TokenKind> kind = leafKindOf(ts_node_symbol(node))) {
      Token token{offset + ts_node_start_byte(node), offset + ts_node_end_byte(node), *kind};
      if (token.end > trusted) return;
      if (token.kind == TokenKind::Symbol) token.name = symbolSpelled(token.in(text));
      if (token.begin < token.end) tokens.push_back(token);
    } else if (ts_tree_cursor_goto_first_child(&cursor)) {
      continue;
    }
    while (!ts_tree_cursor_goto_next_sibling(&cursor)) {
      if (!ts_tree_cursor_goto_parent(&cursor)) return;
    }
  }
}

}  // namespace

std::uint32_t parseTokens(std::string_view text, std::uint32_t offset, std::uint32_t window,
                          std::vector<Token>& tokens) {
  const auto size = static_cast<std::uint32_t>(text.size());
  const std::size_t before = tokens.size();
  for (; window < size - offset; window *= 2) {
    std::uint32_t end = offset + window;
    while (end < size && isContinuationByte(text[end])) ++end;
    appendLeaves(text, offset, end, end - lexerLookahead, tokens);
    if (tokens.size() > before) return tokens.back().end;
  }
  appendLeaves(text, offset, size, size, tokens);
  return size;
}

std::size_t bareParse(std::string_view text) {
  return ts_node_child_count(ts_tree_root_node(parseTree(text).get()));
}

}  // namespace relata
