#include <algorithm>

#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

/// Where a list's tag is among its items.
std::uint32_t tagIndexOf(const WrittenTerms& terms, PatternId list) {
  const auto parts = terms[list].parts();
  return *std::ranges::find_if(parts, [&](PatternId id) { return terms[id].isSymbol(); }) -
         terms[list].first;
}

/// Whether two parts are written alike, apart from the digits and marks after a name.
bool areNamesakes(const WrittenTerms& terms, PatternId one, PatternId other) {
  const auto stem = [&](PatternId id) {
    const std::string_view text = terms[id].span.text();
    return text.substr(0, text.find_last_not_of("0123456789^'*") + 1);
  };
  return stem(one) == stem(other);
}

/// The index of the part that only the longer of two lists has, going by their names; the last
/// where those say nothing.
std::uint32_t extraPartOf(const WrittenTerms& terms, const Pattern& longer,
                          const Pattern& shorter) {
  std::uint32_t best = 0;
  std::uint32_t mostAlike = 0;
  for (std::uint32_t extra = 0; extra < longer.count; ++extra) {
    std::uint32_t alike = 0;
    for (std::uint32_t i = 0; i < shorter.count; ++i) {
      alike += areNamesakes(terms, shorter.first + i, longer.first + i + (i < extra ? 0 : 1));
    }
    if (alike >= mostAlike) std::tie(best, mostAlike) = std::pair(extra, alike);
  }
  return best;
}

/// Offers to add a field under the name that it has elsewhere, or to remove one.
void offerFieldFix(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  constexpr std::uint32_t mostParts = 32;
  const Pattern& odd = terms[slip.at];
  const Pattern& usual = terms[slip.model];
  const Datum* written = terms.templateOf(slip.at);
  if (written == nullptr || odd.count > mostParts) return;
  if (odd.count == usual.count + 1) {
    const Datum& extra = *written->items[extraPartOf(terms, odd, usual)];
    diagnostic.fixes.push_back(
        {format("Remove {}", inBackticks(extra.span)), {removeItem(extra.span)}});
  } else if (odd.count + 1 == usual.count && !odd.isData) {
    const std::uint32_t index = extraPartOf(terms, usual, odd);
    const Pattern& lost = terms[usual.first + index];
    if (index == 0 || !lost.isVariable() || !lost.span) return;
    diagnostic.fixes.push_back(
        {format("Add the field `,{}`", lost.span.text()),
         {insertAfter(written->items[index - 1]->span, format(" ,{}", lost.span.text()))}});
  }
}

void wordWrongFieldCount(const WrittenTerms& terms, const Slip& slip, Diagnostic& diagnostic) {
  const auto fieldsOf = [&](PatternId list) {
    return terms[list].count - tagIndexOf(terms, list) - 1;
  };
  const std::string tag = terms.text(terms[slip.at].first + tagIndexOf(terms, slip.at));
  diagnostic.message = format("{} has {} here, and {} {}", tag, counted(fieldsOf(slip.at), "field"),
                              fieldsOf(slip.model), terms.linesOf(slip.against, slip.at));
  noteTerms(terms, slip.against, format("it has {} here", counted(fieldsOf(slip.model), "field")),
            diagnostic);
  offerFieldFix(terms, slip, diagnostic);
}

void checkWrongFieldCount(Context& context) {
  reportSlips(context, Slip::Kind::FieldCount, wordWrongFieldCount);
}

}  // namespace

const Rule wrongFieldCountRule = {
    .name = "wrong-field-count",
    .severity = Severity::Warning,
    .summary = "A tag with more or fewer fields than it has elsewhere.",
    .explanation = R"(
Lists of different lengths never unify, so what one place builds, the other cannot match. It is
reported when one place gives a tag another length than all the others of its [type](types.md) do.
When there are only two places, both are shown.

Several lengths are taken to be meant when one relation has a clause for each, as for `(- a)` and
`(- a b)`, when each stands more than once, or when a `type` directive lists them. The fix removes
the extra field, or adds the lost one under the name that it has elsewhere.
)",
    .bad = R"(
(defrel (areao shape area)
  (fresh (width height)
    (== shape `(box ,width ,height))
    (*o width height area)))
(defrel (square-areao side area)
  (fresh (shape)
    (== shape `(box ,side))
    (areao shape area)))
)",
    .good = R"(
(defrel (areao shape area)
  (fresh (width height)
    (== shape `(box ,width ,height))
    (*o width height area)))
(defrel (square-areao side area)
  (fresh (shape)
    (== shape `(box ,side ,side))
    (areao shape area)))
)",
    .check = checkWrongFieldCount,
    .changesMeaning = true,
};

}  // namespace relata::rules
