#include <unordered_set>

#include "base/text.h"
#include "expand/scopes/datum_factory.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

class StrayUnquotes {
 public:
  explicit StrayUnquotes(Context& context) : context_(context) {}

  void check(const core::Constant& constant, const Surroundings& place) {
    if (constant.quoting != core::Quoting::Quote || constant.generated) return;
    const Datum* unquote = find(*constant.datum, place);
    if (unquote == nullptr) return;
    const Datum* quote = writtenAt(*context_.program.entry, constant.datum->span).parent;
    if (quote == nullptr || !isPrefixed(*quote, "quote")) return;
    context_
        .report(unquote->span,
                format("{} is not evaluated under a plain quote; start the list with a backquote",
                       inBackticks(unquote->span)))
        .fixes.push_back(
            {"Change the quote to a backquote",
             {quote->abbreviated
                  ? TextEdit{{quote->span.file, quote->span.begin, quote->span.begin + 1}, "`"}
                  : TextEdit{quote->items[0]->span, "quasiquote"}}});
  }

 private:
  /// Quoted code keeps commas of its own, under a backquote or in the patterns of a matcher.
  static bool ownsItsCommas(const Datum& list) {
    const std::string_view head = headOf(list);
    return isMatcher(head) ||
           expand::isAmong(
               head, "quasiquote match pmatch dmatch match* match-lambda match-let define/match");
  }

  const Datum* find(const Datum& datum, const Surroundings& place) {
    if (datum.items.empty() || ownsItsCommas(datum)) return nullptr;
    if (datum.abbreviated && expand::isAmong(headOf(datum), "unquote unquote-splicing")) {
      return mentionsVariable(*datum.items.back(), place) ? &datum : nullptr;
    }
    for (const Datum* item : datum.items) {
      if (const Datum* found = find(*item, place)) return found;
    }
    return datum.tail != nullptr ? find(*datum.tail, place) : nullptr;
  }

  bool mentionsVariable(const Datum& code, const Surroundings& place) {
    if (code.isSymbol()) {
      return context_.semanticIndex.lookUp(code.name, place.scope) != nullptr ||
             isOwnGlobal(code.name);
    }
    if (code.startsWith("quote")) return false;
    for (const Datum* item : code.items) {
      if (mentionsVariable(*item, place)) return true;
    }
    return false;
  }

  bool isOwnGlobal(Symbol name) {
    if (globals_.empty()) {
      for (const VisibleName& visible : context_.program.topLevelNames) {
        if (!visible.binding->definitions.empty()) globals_.insert(visible.name);
      }
    }
    return globals_.contains(name);
  }

  Context& context_;
  std::unordered_set<Symbol> globals_;
};

void checkUnquoteUnderQuote(Context& context) {
  StrayUnquotes unquotes(context);
  for (const auto& [expr, place] : context.semanticIndex.quotations) {
    if (const auto* constant = expr->as<core::Constant>()) unquotes.check(*constant, place);
  }
}

}  // namespace

const Rule unquoteUnderQuoteRule = {
    .name = "unquote-under-quote",
    .severity = Severity::Warning,
    .summary = "A comma before a variable in a list that has a plain quote.",
    .explanation = R"(
A comma works only under a backquote. Under a plain quote, `,n` is the two-item list `(unquote n)`.
The rule is silent when the comma names nothing in scope, or belongs to a backquote or a pattern
inside the quoted data.

The unsafe fix changes the quote to a backquote.
)",
    .bad = R"(
(defrel (sizedo n box) (== box '(size ,n)))
)",
    .good = R"(
(defrel (sizedo n box) (== box `(size ,n)))
)",
    .check = checkUnquoteUnderQuote,
    .changesMeaning = true,
};

}  // namespace relata::rules
