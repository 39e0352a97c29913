#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

void wordItemForList(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  diagnostic.message = format("{} is an item, but going by the terms {} a list belongs here",
                              terms.text(slip.at), terms.linesOf(slip.against, slip.at));
  noteTerms(terms, slip.against, "it disagrees with this", diagnostic);
  if (const Datum* item = terms.itemOf(slip.at).datum) {
    const std::string opening = terms.isInTemplate(slip.at) ? "(" : "`(,";
    diagnostic.fixes.push_back(
        {"Put it in a list", {insertBefore(item->span, opening), insertAfter(item->span, ")")}});
  }
}

void checkItemForList(Context& context) {
  reportSlips(context, Slip::Kind::ItemForList, wordItemForList);
}

}  // namespace

const Rule itemForListRule = {
    .name = "item-for-list",
    .severity = Severity::Warning,
    .summary = "An item where a list of such items belongs.",
    .explanation = R"(
It is reported when a variable disagrees with the [types](types.md) that all the other goals give,
and agrees once it is the only item of a list. A variable of which nothing else is known could be a
list, and is not reported; a `signature` settles that. The fix adds the brackets.
)",
    .bad = R"(
(defrel (leaveso tree out)
  (conde
    ((fresh (n) (== tree `(leaf ,n)) (numbero n) (== out n)))
    ((fresh (left right front back)
       (== tree `(node ,left ,right))
       (leaveso left front)
       (leaveso right back)
       (appendo front back out)))))
)",
    .good = R"(
(defrel (leaveso tree out)
  (conde
    ((fresh (n) (== tree `(leaf ,n)) (numbero n) (== out `(,n))))
    ((fresh (left right front back)
       (== tree `(node ,left ,right))
       (leaveso left front)
       (leaveso right back)
       (appendo front back out)))))
)",
    .check = checkItemForList,
    .changesMeaning = true,
};

}  // namespace relata::rules
