#include "expand/implementation/fingerprint.h"

#include <algorithm>
#include <utility>

#include "expand/scopes/definition.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

/// The keywords that bind names. The stored fingerprints depend on these lists. The `lambda`s with
/// an `@` are the macros of the known versions, whose own definitions are among what is hashed.
constexpr std::string_view lambdaKeywords =
    "lambda λ lambdag@ lambdaf@ lambdar@ lambdam@ lambdae fresh exist";
constexpr std::string_view innerDefiners =
    "define define-syntax define-syntax-rule define-values define-record-type";
constexpr std::string_view relationDefiners = "defrel define-relation defmatche";

class Digester {
 public:
  FormDigest digest(const Datum& form) {
    code(form);
    return {hash_.value(), std::move(free_)};
  }

 private:
  struct Local {
    Symbol name;
    bool isPatternVariable = false;
  };

  /// The index in `locals_` of the innermost local called `name`; past the end without one.
  std::size_t levelOf(Symbol name) const {
    for (std::size_t level = locals_.size(); level > 0; --level) {
      if (locals_[level - 1].name == name) return level - 1;
    }
    return locals_.size();
  }

  bool isPatternVariable(Symbol name) const {
    const std::size_t level = levelOf(name);
    return level < locals_.size() && locals_[level].isPatternVariable;
  }

  /// A binder that a macro's user supplies stays the pattern variable that it is.
  void bind(const Datum& names, bool inPattern = false, Items literals = {}) {
    walkDatum(names, [&](const Datum& part) {
      const auto isThis = [&](const Datum* literal) { return literal->name == part.name; };
      if (!part.isSymbol() || isAmong(part.name.text(), "... :") || isPatternVariable(part.name) ||
          std::ranges::any_of(literals, isThis)) {
        return;
      }
      locals_.push_back({part.name, inPattern});
    });
  }

  void atom(const Datum& datum, bool isData) {
    const std::size_t level = datum.isSymbol() ? levelOf(datum.name) : locals_.size();
    if (level < locals_.size() && (!isData || locals_[level].isPatternVariable)) {
      hash_.add("local");
      return hash_.add(level);
    }
    if (datum.isSymbol() && !isData) free_.push_back(datum.name);
    hash_.add(datum.isSymbol()                     ? "symbol"
              : datum.kind == DatumKind::Boolean   ? "boolean"
              : datum.kind == DatumKind::Character ? "character"
              : datum.kind == DatumKind::String    ? "string"
                                                   : "other");
    hash_.add(datum.isSymbol("λ") ? "lambda" : datum.name.text());
    hash_.add(static_cast<std::uint64_t>(datum.integer));
    hash_.add(datum.text);
  }

  /// Hashes the shape of a list or vector, and leaves its parts to `visit(part, index)`.
  template <class Visit>
  void compound(const Datum& datum, Visit&& visit) {
    hash_.add(datum.kind == DatumKind::Vector ? "vector" : datum.tail != nullptr ? "." : "list");
    hash_.add(datum.items.size());
    for (std::size_t index = 0; index < datum.items.size(); ++index) {
      visit(*datum.items[index], index);
    }
    if (datum.tail != nullptr) visit(*datum.tail, datum.items.size());
  }

  void data(const Datum& datum, bool isQuasi) {
    if (datum.items.empty() && !datum.isList()) return atom(datum, true);
    const bool unquotes = isQuasi && isAmong(headOf(datum), "unquote unquote-splicing");
    compound(datum, [&](const Datum& part, std::size_t index) {
      unquotes&& index > 0 ? code(part) : data(part, isQuasi);
    });
  }

  void code(const Datum& datum) {
    if (datum.isSymbol()) return atom(datum, false);
    if (!datum.isList()) return data(datum, false);
    const std::string_view head = headOf(datum);
    if (isAmong(head, "quote quasiquote")) return data(datum, head == "quasiquote");
    const std::size_t outer = locals_.size();
    const Items items = datum.items;
    if (items.size() < 2) return parts(datum);
    if (isAmong(head, "let let* letrec letrec* let-values let*-values do")) {
      letForm(datum);
    } else if (head == "syntax-rules" || head == "syntax-case") {
      clauses(datum, head == "syntax-rules" ? 2 : 3, true);
    } else if (head == "case-lambda" || head == "case-inf") {
      clauses(datum, head == "case-lambda" ? 1 : 2, false);
    } else if (isAmong(head, lambdaKeywords)) {
      binding(datum, [&] { bind(*items[1]); });
    } else if ((isAmong(head, innerDefiners) || isAmong(head, relationDefiners)) &&
               items[1]->isList() && !items[1]->items.empty()) {
      procedureDefinition(datum);
    } else {
      parts(datum);
    }
    locals_.resize(outer);
  }

  void parts(const Datum& list) {
    compound(list, [&](const Datum& part, std::size_t) { code(part); });
  }

  void bindInnerDefinitions(const Datum& form) {
    for (const Datum* item : form.items) {
      const Datum* name = isAmong(headOf(*item), innerDefiners) ? definedName(*item) : nullptr;
      if (name != nullptr) bind(*name);
    }
  }

  /// A form whose head is followed by the names that `bindNames` binds, and then by its body.
  template <class Bind>
  void binding(const Datum& form, Bind&& bindNames) {
    compound(form, [&](const Datum& part, std::size_t index) {
      if (index == 1) bindNames();
      if (index == 2) bindInnerDefinitions(form);
      index == 1 ? header(part) : code(part);
    });
  }

  /// Formals or a pattern, in which no list is a form.
  void header(const Datum& datum) {
    if (!datum.isList()) return code(datum);
    compound(datum, [&](const Datum& part, std::size_t) { header(part); });
  }

  void procedureDefinition(const Datum& form) {
    const Datum& written = *form.items[1];
    const bool isMacro = form.startsWith("define-syntax-rule");
    binding(form, [&] {
      for (const Datum* formal : written.items.subspan(1)) bind(*formal, isMacro);
      if (written.tail != nullptr) bind(*written.tail, isMacro);
    });
  }

  /// From `first` on, each clause binds the names in its first part.
  void clauses(const Datum& form, std::size_t first, bool arePatterns) {
    const Items literals =
        arePatterns && first <= form.items.size() ? form.items[first - 1]->items : Items();
    compound(form, [&](const Datum& clause, std::size_t index) {
      if (index < first || clause.items.size() < 2 || !clause.items[0]->isList()) {
        return code(clause);
      }
      const std::size_t outer = locals_.size();
      const Items pattern = clause.items[0]->items;
      // The head of a pattern binds nothing: in the template, that name is the macro's own.
      const std::size_t skipped = arePatterns && !pattern.empty() ? 1 : 0;
      for (const Datum* part : pattern.subspan(skipped)) bind(*part, arePatterns, literals);
      if (clause.items[0]->tail != nullptr) bind(*clause.items[0]->tail, arePatterns, literals);
      compound(clause,
               [&](const Datum& part, std::size_t at) { at == 0 ? header(part) : code(part); });
      locals_.resize(outer);
    });
  }

  void letForm(const Datum& form) {
    const std::string_view head = headOf(form);
    const bool isNamed = form.items[1]->isSymbol() && form.items.size() > 2;
    const std::size_t pairsAt = isNamed ? 2 : 1;
    const Datum& pairs = *form.items[pairsAt];
    const auto bindAll = [&] {
      for (const Datum* pair : pairs.items) {
        if (!pair->items.empty()) bind(*pair->items[0]);
      }
    };
    const bool isRecursive = isAmong(head, "letrec letrec*");
    const bool isSequential = isAmong(head, "let* let*-values");
    if (isRecursive) bindAll();
    for (const Datum* pair : pairs.items) {
      if (pair->items.size() > 1) code(*pair->items[1]);
      if (isSequential && !pair->items.empty()) bind(*pair->items[0]);
    }
    if (isNamed) bind(*form.items[1]);
    if (!isRecursive && !isSequential) bindAll();
    compound(form, [&](const Datum& part, std::size_t index) {
      if (index == pairsAt + 1) bindInnerDefinitions(form);
      if (index != pairsAt || !part.isList()) return index == 0 ? atom(part, true) : code(part);
      compound(part, [&](const Datum& pair, std::size_t) {
        if (!pair.isList()) return code(pair);
        compound(pair, [&](const Datum& item, std::size_t at) {
          if (at != 1) at == 0 ? header(item) : code(item);
        });
      });
    });
  }

  Fingerprint hash_;
  std::vector<Local> locals_;
  std::vector<Symbol> free_;
};

}  // namespace

void Fingerprint::add(std::uint64_t number) {
  // An odd multiplier and a shift are both one-to-one, and together they spread every bit.
  constexpr std::uint64_t goldenRatio = 0x9E3779B97F4A7C15;
  state_ = (state_ + number + 1) * goldenRatio;
  state_ ^= state_ >> 29U;
}

void Fingerprint::add(std::string_view text) {
  add(text.size());
  for (const char byte : text) add(std::uint64_t{static_cast<unsigned char>(byte)});
}

FormDigest digestOf(const Datum& form) { return Digester().digest(form); }

}  // namespace relata::expand
