#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

void wordMistypedTag(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  diagnostic.message = format("{} stands only here, and {} {}", terms.text(slip.at),
                              terms.text(slip.model), terms.linesOf(slip.against, slip.at));
  if (slip.rivals.empty())
    diagnostic.message += format("; did you mean {}?", terms.text(slip.model));
  noteTerms(terms, slip.against, format("{} is here", terms.text(slip.model)), diagnostic);
  diagnostic.fixes.push_back(respell(terms, slip.at, slip.model));
}

void checkMistypedTag(Context& context) {
  reportSlips(context, Slip::Kind::MistypedTag, wordMistypedTag);
}

}  // namespace

const Rule mistypedTagRule = {
    .name = "mistyped-tag",
    .severity = Severity::Warning,
    .summary = "A tag that stands once, one keystroke from a tag that belongs there.",
    .explanation = R"(
A term with a mistyped tag matches nothing, so the query just has fewer answers. The tag is compared
with the others of its [type](types.md) and of its clause, those in queries and tests included.

Names that often differ on purpose, such as `inl` and `inr` or `let` and `let*`, are reported only
when one of them is asked for and no clause has it. A tag in a `type` directive is never reported.
The fix changes the spelling.
)",
    .bad = R"(
(defrel (mirroro tree out)
  (conde
    ((== tree 'leaf) (== out 'leaf))
    ((fresh (left right new-left new-right)
       (== tree `(node ,left ,right))
       (== out `(ndoe ,new-right ,new-left))
       (mirroro left new-left)
       (mirroro right new-right)))))
(run 1 (q) (mirroro '(node leaf leaf) q))
)",
    .good = R"(
(defrel (mirroro tree out)
  (conde
    ((== tree 'leaf) (== out 'leaf))
    ((fresh (left right new-left new-right)
       (== tree `(node ,left ,right))
       (== out `(node ,new-right ,new-left))
       (mirroro left new-left)
       (mirroro right new-right)))))
(run 1 (q) (mirroro '(node leaf leaf) q))
)",
    .check = checkMistypedTag,
    .changesMeaning = true,
};

}  // namespace relata::rules
