#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "expand/core/core.h"

/// Writes terms, goals and code as text that reads back with the same meaning. The analysis and the
/// solver each supply only a view of their own terms.
namespace relata::meaning {

/// `(head part ...)`.
std::string writeForm(std::string_view head, std::span<const std::string> parts);

/// Gives logic variables names that differ from each other and from all that `isReserved`.
class VariableNamer {
 public:
  explicit VariableNamer(std::function<bool(const std::string&)> isReserved)
      : isReserved_(std::move(isReserved)) {}

  /// `stem`, or else `stem` with a number, as it is written.
  std::string name(std::string_view stem);
  /// `name` itself, which no later variable gets.
  std::string keep(std::string_view name);

 private:
  std::function<bool(const std::string&)> isReserved_;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, int> lastNumbers_;
};

/// The outermost node of a term.
template <class Term>
struct TermView {
  enum class Kind : std::uint8_t {
    Pair,        ///< `first` and `rest`
    Literal,     ///< `text` is a datum that evaluates to itself
    Datum,       ///< `text` is any other datum
    Expression,  ///< `text` is code, such as a variable's name
  };
  Kind kind;
  std::string text = {};
  Term first = {};
  Term rest = {};
};

/// Whether a datum would change the meaning of a quasiquote around it.
bool disturbsQuasiquote(std::string_view datum);

/// A term as it stands inside a quasiquote. Past `mostBytes`, the rest of a list is left out.
template <class Term, class View>
void appendQuasiquoted(TermView<Term> node, const View& view, std::size_t mostBytes,
                       std::string& text, bool& hasUnquote) {
  using Kind = typename TermView<Term>::Kind;
  if (node.kind == Kind::Datum && disturbsQuasiquote(node.text)) {
    node = {Kind::Expression, "'" + node.text};
  }
  if (node.kind == Kind::Expression) {
    hasUnquote = true;
    text += node.text.starts_with('@') ? ", " : ",";
  }
  if (node.kind != Kind::Pair) {
    text += node.text;
    return;
  }
  text += '(';
  for (; node.kind == Kind::Pair && text.size() <= mostBytes; node = view(node.rest)) {
    appendQuasiquoted(view(node.first), view, mostBytes, text, hasUnquote);
    text += ' ';
  }
  if (node.kind == Kind::Pair) {
    text += "...";
  } else if (node.kind == Kind::Datum && node.text == "()") {
    text.pop_back();
  } else {
    text += ". ";
    appendQuasiquoted(std::move(node), view, mostBytes, text, hasUnquote);
  }
  text += ')';
}

/// An expression for a term: a name, a literal, or quoted or quasiquoted data.
/// `view(Term)` gives a `TermView<Term>`.
template <class Term, class View>
std::string writeTerm(Term term, const View& view, std::size_t mostBytes = std::string::npos) {
  using Kind = typename TermView<Term>::Kind;
  TermView<Term> node = view(term);
  if (node.kind != Kind::Pair) return node.kind == Kind::Datum ? "'" + node.text : node.text;
  std::string text;
  bool hasUnquote = false;
  appendQuasiquoted(std::move(node), view, mostBytes, text, hasUnquote);
  return (hasUnquote ? "`" : "'") + text;
}

/// Whether `call` is what the expander made of a `,@`.
bool isSplice(const core::Call& call);

/// How `writeCode` spells a local name. One that a macro made cannot clash with the user's.
std::string writeLocalName(const core::Binding& name);

/// What to write for a name, if not the name itself.
using Substitution = std::function<std::optional<std::string>(const core::Binding&)>;

/// `expr` in the user's own text where it has one, with LF line ends. What a macro made is spelled
/// out in core forms, unless `isWholeUse` says that `expr` is all that the text at its span means.
std::string writeCode(const core::Expr& expr, const Substitution& substitute = {},
                      bool isWholeUse = false);

}  // namespace relata::meaning
