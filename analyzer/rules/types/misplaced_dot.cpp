#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

void offerDotFix(const WrittenTerms& terms, PatternId id, Diagnostic& diagnostic) {
  const Pattern& list = terms[id];
  if (const Datum* written = terms.templateOf(id)) {
    if (!list.dotted) {
      diagnostic.fixes.push_back(
          {"Add the dot", {insertBefore(written->items.back()->span, ". ")}});
      return;
    }
    const Span gap{list.span.file, written->items.back()->span.end, written->tail->span.begin};
    const std::size_t dot = gap.text().find_first_not_of(" \t\r\n");
    if (gap.text().substr(dot).starts_with(". ")) {
      const auto begin = gap.begin + static_cast<std::uint32_t>(dot);
      diagnostic.fixes.push_back({"Remove the dot", {{{gap.file, begin, begin + 2}, ""}}});
    }
    return;
  }
  const Datum* call = terms.itemOf(id).datum;
  if (call != nullptr && call->items.size() == 3 && list.count == 2 &&
      call->startsWith(list.dotted ? "cons" : "list")) {
    const std::string other = list.dotted ? "list" : "cons";
    diagnostic.fixes.push_back({format("Use `{}`", other), {{call->items[0]->span, other}}});
  }
}

void wordMisplacedDot(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  const Pattern& list = terms[slip.at];
  const std::string last = terms.text(list.first + list.count - 1);
  const std::string lines = terms.linesOf(slip.against, slip.at);
  diagnostic.message =
      list.dotted ? format(
                        "{} is the rest of the list here, but fits the terms {} only as an item; "
                        "is there a dot too many?",
                        last, lines)
                  : format(
                        "{} is an item here, but fits the terms {} only as the rest of the list; "
                        "is a dot missing?",
                        last, lines);
  if (!slip.rivals.empty()) diagnostic.message.erase(diagnostic.message.rfind(';'));
  noteTerms(terms, slip.against, "it disagrees with this", diagnostic);
  offerDotFix(terms, slip.at, diagnostic);
}

void checkMisplacedDot(Context& context) {
  reportSlips(context, Slip::Kind::Dot, wordMisplacedDot);
}

}  // namespace

const Rule misplacedDotRule = {
    .name = "misplaced-dot",
    .severity = Severity::Warning,
    .summary = "A list that lacks its dot, or has one too many.",
    .explanation = R"(
`(,a ,d)` is a list of two items, and `(,a . ,d)` is any list that starts with `a`. It is reported
when a list disagrees with the [types](types.md) that all the other goals give, and agrees once the
dot is put in or taken out; and when a relation on lists recurs on the last item of its pattern.

Where any list is a value, both spellings fit, and nothing is reported. The fix makes that edit, or
changes `list` to `cons` or back.
)",
    .bad = R"(
(defrel (lasto items last)
  (conde
    ((== items `(,last)))
    ((fresh (first rest) (== items `(,first ,rest)) (lasto rest last)))))
)",
    .good = R"(
(defrel (lasto items last)
  (conde
    ((== items `(,last)))
    ((fresh (first rest) (== items `(,first . ,rest)) (lasto rest last)))))
)",
    .check = checkMisplacedDot,
    .changesMeaning = true,
};

}  // namespace relata::rules
