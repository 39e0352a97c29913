#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

void wordUnmatchedTag(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  const bool isBuilt = terms.patterns.useOf(slip.at) == analysis::types::Use::Built;
  const auto roleText = [](bool builds) {
    return builds ? "is built but never matched" : "is matched but never built";
  };
  diagnostic.message = format("{} {}", terms.text(slip.at), roleText(isBuilt));
  if (slip.model == relations::none) {
    diagnostic.message +=
        format(", unlike the other tags of its type; {} {}",
               isBuilt ? "those are matched" : "those stand", terms.linesOf(slip.against, slip.at));
    noteTerms(terms, slip.against, "another tag of its type is matched here", diagnostic);
    return;
  }
  diagnostic.message += format(", and {} {}", terms.text(slip.model), roleText(!isBuilt));
  noteTerms(terms, slip.against, format("{} is here", terms.text(slip.model)), diagnostic);
  diagnostic.fixes.push_back(respell(terms, slip.at, slip.model));
}

void checkUnmatchedTag(Context& context) {
  reportSlips(context, Slip::Kind::UnmatchedTag, wordUnmatchedTag);
}

}  // namespace

const Rule unmatchedTagRule = {
    .name = "unmatched-tag",
    .severity = Severity::Warning,
    .summary = "A tag that is built and never matched, or matched and never built.",
    .explanation = R"(
This is what a half-finished change leaves: a new form that no clause handles, or a tag that was
renamed in one place. It is reported when a clause passes the tag to a call, or asks a call for it,
while the other tags of its [type](types.md) are both built and matched. With only one such other
tag it is a hint.

A result that only queries look at, and a form that only queries supply, are not reported. Nor is
anything while code that Relata cannot see through may handle the tag. When one tag lacks a match
and another with the same fields is never built, both are shown, and the fix gives them one name.
)",
    .bad = R"(
(defrel (evalo expr value)
  (conde
    ((fresh (n) (== expr `(num ,n)) (== value `(integer ,n))))
    ((fresh (inner n)
       (== expr `(inc ,inner))
       (== value `(integer (s ,n)))
       (evalo inner `(int ,n))))))
)",
    .good = R"(
(defrel (evalo expr value)
  (conde
    ((fresh (n) (== expr `(num ,n)) (== value `(integer ,n))))
    ((fresh (inner n)
       (== expr `(inc ,inner))
       (== value `(integer (s ,n)))
       (evalo inner `(integer ,n))))))
)",
    .check = checkUnmatchedTag,
    .changesMeaning = true,
};

}  // namespace relata::rules
