#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

void wordSwappedTerms(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  const analysis::types::Statement& statement = terms.patterns.statementOf(slip.at);
  const std::string both = format("{} and {}", terms.text(slip.at), terms.text(slip.model));
  diagnostic.message =
      format("{} seem to be swapped: each has the type of the other's place", both);
  if (terms.listAround(slip.at) == relations::none) {
    const relations::Relation& callee = terms.patterns.model[statement.callee];
    diagnostic.message = format("{} seem to be swapped: {} takes `{}` before `{}`", both,
                                callee.name ? inBackticks(callee.name.text()) : "the relation",
                                callee.nameOf(slip.at - statement.first),
                                callee.nameOf(slip.model - statement.first));
  }
  noteTerms(terms, slip.against, "as written, it mixes up the type of this term", diagnostic);
  const Written one = terms.itemOf(slip.at);
  const Written other = terms.itemOf(slip.model);
  if (one.datum == nullptr || one.parent != other.parent) return;
  diagnostic.fixes.push_back({"Swap them",
                              {{one.datum->span, std::string(other.datum->span.text())},
                               {other.datum->span, std::string(one.datum->span.text())}}});
}

void checkSwappedTerms(Context& context) {
  reportSlips(context, Slip::Kind::SwappedTerms, wordSwappedTerms);
}

}  // namespace

const Rule swappedTermsRule = {
    .name = "swapped-terms",
    .severity = Severity::Warning,
    .summary = "Two arguments or fields, each in the other's place.",
    .explanation = R"(
It is reported when one goal mixes up two [types](types.md) that all the other goals keep apart, and
agrees with them once two of its terms change places. Two terms of the same type can be swapped
unnoticed. The fix swaps them back.
)",
    .bad = R"(
(defrel (lengtho items n)
  (conde
    ((== items '()) (== n 'z))
    ((fresh (first rest m)
       (== items `(,first . ,rest))
       (== n `(s ,m))
       (lengtho rest m)))))
(defrel (same-lengtho one other)
  (fresh (n)
    (lengtho one n)
    (lengtho n other)))
)",
    .good = R"(
(defrel (lengtho items n)
  (conde
    ((== items '()) (== n 'z))
    ((fresh (first rest m)
       (== items `(,first . ,rest))
       (== n `(s ,m))
       (lengtho rest m)))))
(defrel (same-lengtho one other)
  (fresh (n)
    (lengtho one n)
    (lengtho other n)))
)",
    .check = checkSwappedTerms,
    .changesMeaning = true,
};

}  // namespace relata::rules
