#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

void wordRecursionOnWhole(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  diagnostic.message =
      format("this recurs on the whole of {}, and its part {} is never used; did you mean {}?",
             terms.text(slip.at), terms.text(slip.model), terms.text(slip.model));
  noteTerms(terms, slip.against, format("{} is taken apart here", terms.text(slip.at)), diagnostic);
  if (terms.itemOf(slip.at).datum != nullptr) {
    diagnostic.fixes.push_back(respell(terms, slip.at, slip.model));
  }
}

void checkRecursionOnWhole(Context& context) {
  reportSlips(context, Slip::Kind::WholeRecursion, wordRecursionOnWhole);
}

}  // namespace

const Rule recursionOnWholeRule = {
    .name = "recursion-on-whole",
    .severity = Severity::Warning,
    .summary = "A recursive call on a whole term, where its tail or a field is left unused.",
    .explanation = R"(
The clause takes a parameter apart, names a part that no other goal mentions, and passes the whole
parameter on. The call is then no nearer to the base case. It is not reported when the call recurs
on a part of another input, unless a base case waits for this one to end. The fix passes the part.
)",
    .bad = R"(
(defrel (lengtho items n)
  (conde
    ((== items '()) (== n 'z))
    ((fresh (first rest m)
       (== items `(,first . ,rest))
       (== n `(s ,m))
       (lengtho items m)))))
)",
    .good = R"(
(defrel (lengtho items n)
  (conde
    ((== items '()) (== n 'z))
    ((fresh (first rest m)
       (== items `(,first . ,rest))
       (== n `(s ,m))
       (lengtho rest m)))))
)",
    .check = checkRecursionOnWhole,
    .changesMeaning = true,
};

}  // namespace relata::rules
