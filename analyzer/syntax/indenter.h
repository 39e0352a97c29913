#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "syntax/document.h"
#include "syntax/token.h"

namespace relata {

/// Follows a document's tokens as they are laid out, and knows where the next line belongs.
class Indenter {
 public:
  explicit Indenter(const Document& document);

  /// Takes the next token, which is written at `column`.
  void place(const Token& token, std::uint32_t column, bool startsLine);
  /// The column for a line that would start after the tokens placed so far.
  std::uint32_t nextIndent() const;
  /// Whether every list and prefix so far is complete.
  bool atTopLevel() const { return lists_.size() == 1 && !prefixColumn_; }
  /// Forgets the lists that are open.
  void restart();

 private:
  struct List {
    /// The column just inside the opener.
    std::uint32_t inside = 0;
    /// Under a quote, or a vector.
    bool quoted = false;
    /// Quoted, and led by two atoms: plain data, whose items line up with the first.
    bool tabular = false;
    unsigned items = 0;
    bool headIsSymbol = false;
    std::optional<unsigned> operandsBeforeBody = {};
    bool mayBeNamedLet = false;
    /// The column of the first operand, if that is on the head's line.
    std::optional<std::uint32_t> operandColumn = {};
    /// Some item after the head has started a line.
    bool broken = false;
  };

  void addItem(const Token& token, std::uint32_t column);

  std::string_view text_;
  std::unordered_set<Symbol> bodyMacros_;
  std::vector<List> lists_ = {List{}};
  /// Where the prefixes of the coming datum start, and what they say of it.
  std::optional<std::uint32_t> prefixColumn_;
  std::optional<bool> prefixQuotes_;
};

}  // namespace relata
