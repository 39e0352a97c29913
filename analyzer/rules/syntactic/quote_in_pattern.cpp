#include <unordered_map>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

Fix removeQuoteMark(const Datum& quoted) {
  const Span& span = quoted.span;
  return {"Remove the quote", {{{span.file, span.begin, span.begin + 1}, ""}}};
}

/// Whether some list in `datum` is plainly a piece of Scheme code.
bool matchesCode(const Datum& datum) {
  const std::string_view head = headOf(datum);
  if (datum.abbreviated && head == "quote") return isPrefixed(*datum.items.back(), "unquote");
  if (head == "quote" || head == "lambda" || head == "cons" || head == "car" || head == "if") {
    return true;
  }
  for (const Datum* item : datum.items) {
    if (matchesCode(*item)) return true;
  }
  return false;
}

class PatternQuotes {
 public:
  explicit PatternQuotes(Context& context) : context_(context) {}

  void check() {
    for (const auto& [expr, place] : context_.semanticIndex.quotations) {
      if (quotingOf(*expr) == core::Quoting::Quasiquote) checkTails(*expr);
    }
    for (const Occurrence& occurrence : context_.program.occurrences) {
      if (occurrence.binding->kind == core::BindingKind::Macro &&
          occurrence.span.file == context_.program.entry->file.get() && !occurrence.binding->span &&
          isMatcher(occurrence.binding->name.text())) {
        checkMatcher(writtenAt(*context_.program.entry, occurrence.span).parent);
      }
    }
  }

 private:
  static core::Quoting quotingOf(const core::Expr& expr) {
    if (const auto* list = expr.as<core::List>()) return list->quoting;
    return core::Quoting::None;
  }

  void checkMatcher(const Datum* form) {
    if (form == nullptr || form->items.size() < 3) return;
    std::vector<const Datum*> patterns;
    for (const Datum* clause : form->items.subspan(2)) {
      if (clause->items.empty()) continue;
      // An interpreter matches quotations on purpose.
      if (matchesCode(*clause->items.front())) return;
      patterns.push_back(clause->items.front());
    }
    for (const Datum* pattern : patterns) checkPattern(*pattern);
  }

  void checkPattern(const Datum& pattern) {
    if (pattern.abbreviated) {
      const bool isQuote = pattern.startsWith("quote");
      if (!isQuote && !pattern.startsWith("quasiquote")) return;
      context_
          .report(pattern.span,
                  format("a pattern is already quoted, so this one matches only the list {}; "
                         "remove the {}",
                         inBackticks(
                             format("({} {})", headOf(pattern), pattern.items.back()->span.text())),
                         isQuote ? "quote" : "backquote"))
          .fixes.push_back(removeQuoteMark(pattern));
      return;
    }
    for (const Datum* item : pattern.items) checkPattern(*item);
    if (pattern.tail != nullptr) checkPattern(*pattern.tail);
  }

  /// `(,x . '())` is the three-item list `(,x quote ())`.
  void checkTails(const core::Expr& expr) {
    const auto* list = expr.as<core::List>();
    if (list == nullptr) return;
    for (const core::Expr* item : list->items) checkTails(*item);
    const auto* tail = list->tail != nullptr ? list->tail->as<core::Constant>() : nullptr;
    if (tail == nullptr || tail->quoting != core::Quoting::Quasiquote || tail->datum == nullptr ||
        !tail->datum->abbreviated || !tail->datum->span.text().starts_with('\'')) {
      return;
    }
    context_
        .report(
            tail->datum->span,
            format("under a backquote, {} puts the symbol `quote` in the list; remove the quote",
                   inBackticks(format(". {}", tail->datum->span.text()))))
        .fixes.push_back(removeQuoteMark(*tail->datum));
  }

  Context& context_;
};

void checkQuoteInPattern(Context& context) { PatternQuotes(context).check(); }

}  // namespace

const Rule quoteInPatternRule = {
    .name = "quote-in-pattern",
    .severity = Severity::Warning,
    .summary = "A quote inside a `matche` pattern, which is already quoted.",
    .explanation = R"(
The pattern `'red` matches the list `(quote red)`, not the symbol `red`, and a backquote misleads in
the same way. So does a quote after the dot of a backquoted list. The rule is silent when the
patterns take Scheme code apart, as an interpreter's do. Write `(quote red)` to mean that list.

The unsafe fix removes the quote.
)",
    .bad = R"(
(defrel (warmo colour)
  (matche (colour)
    (('red))
    (('amber))))
)",
    .good = R"(
(defrel (warmo colour)
  (matche (colour)
    ((red))
    ((amber))))
)",
    .check = checkQuoteInPattern,
    .changesMeaning = true,
};

}  // namespace relata::rules
