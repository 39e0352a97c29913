#include <algorithm>
#include <utility>

#include "base/text.h"
#include "explain/localisation/diagnosis.h"
#include "explain/why/query_explainer.h"
#include "explain/why/why.h"
#include "explain/wording.h"
#include "syntax/write.h"

namespace relata::explain {
namespace {

constexpr std::size_t mostSuspectsShown = 3;
constexpr std::size_t mostCluesShown = 3;
constexpr std::size_t linesOfWrongDerivation = 8;

std::string someOf(std::size_t count, std::string_view first, std::string_view what) {
  return count == 1 ? format("{} is {}", excerpt(first), what)
                    : format("{} and {} more are {}", excerpt(first), count - 1, what);
}

std::string symptomInWords(const TestEvidence& test) {
  const std::string extra =
      test.extra.empty() || test.answers.empty()
          ? ""
          : someOf(test.extra.size(), test.answers[*test.extra.begin()], "extra");
  const Datum* first = !test.underivable.empty() ? test.underivable[0].term
                       : !test.absent.empty()    ? test.absent[0]
                                                 : nullptr;
  const std::string absent =
      first != nullptr ? someOf(test.absent.size(), writeDatum(*first), "missing") : "";
  switch (test.symptom) {
    case Symptom::Error:
      return "it " + faultInWords(test.result.ending);
    case Symptom::Endless:
      return format(
          "{}{}{}",
          test.loop ? "its query never ends" : "it did not end in its share of the time limit",
          extra.empty() ? "" : ", and ", extra);
    case Symptom::Missing:
      return extra.empty() ? absent : absent + ", and " + extra;
    case Symptom::Extra:
      return absent.empty() ? extra : extra + ", in the place of " + excerpt(writeDatum(*first));
    case Symptom::Reordered:
      return "it has the expected answers, in another order";
    case Symptom::Differs:
      break;
  }
  return format("it gives {}, not {}", excerpt(test.result.actual), excerpt(test.result.expected));
}

void addSuspects(const Diagnosis& diagnosis, Explanation& made) {
  for (std::size_t at = 0; at < std::min(diagnosis.suspects.size(), mostSuspectsShown); ++at) {
    const Suspect& suspect = diagnosis.suspects[at];
    if (suspect.clues.empty()) break;
    const Region& region = diagnosis.map.regions()[suspect.region];
    made.notes.push_back({region.span, format("suspect {}: {}", at + 1, region.title()), 0});
    for (const Suspect::Clue& clue :
         std::span(suspect.clues).first(std::min(suspect.clues.size(), mostCluesShown))) {
      // A clue that adds little would only distract.
      if (clue.weight >= suspect.clues.front().weight / 3)
        made.notes.push_back({clue.span ? clue.span : region.span, clue.reason, 1});
    }
  }
}

void addRepair(const Diagnosis& diagnosis, const Repair& repair, Explanation& made) {
  Fix fix = repair.fix;
  const std::size_t others = diagnosis.tests.size() - repair.passing;
  if (others > 0) {
    fix.title += format(
        ": then {} and none fails, with {} too slow to try or skipped",
        repair.passing == 1 ? "1 test passes" : format("{} tests pass", repair.passing), others);
  } else {
    fix.title += repair.passing == 1 ? ": then the test passes"
                                     : format(": then all {} tests pass", repair.passing);
  }
  made.fixes.push_back(std::move(fix));
}

/// How the first extra answer comes about, or what excludes the first missing one.
void addWitness(const Subject& subject, const TestEvidence& test, const SharedAllowance& allowance,
                Explanation& made) {
  if (test.query == nullptr || (test.underivable.empty() && test.extra.empty())) return;
  QueryExplainer explainer(subject, *test.query, allowance);
  const Explanation witness =
      !test.underivable.empty()
          ? explainer.explainMissing(*test.underivable[0].term)
          : explainer.explainAnswer(*test.extra.begin(), linesOfWrongDerivation);
  if (witness.notes.empty()) return;
  made.notes.push_back({test.query->span, witness.summary, 0});
  for (const Remark& remark : witness.notes) {
    if (remark.depth) made.notes.push_back({remark.span, remark.message, *remark.depth + 1});
  }
}

}  // namespace

Explanation explainTest(const Subject& subject, const core::Test& test,
                        const Allowance& allowance) {
  const SharedAllowance shared(allowance);
  const Diagnosis diagnosis = diagnoseTest(subject, test, shared);
  const TestEvidence& focus = diagnosis.tests[diagnosis.focus];
  Explanation made{focus.loop ? Outcome::Diverges : focus.result.ending.outcome};
  switch (focus.verdict) {
    case TestEvidence::Verdict::Passes:
      made.summary = "The test passes.";
      made.testPasses = true;
      return made;
    case TestEvidence::Verdict::Undecided:
      made.summary = test.style == core::Test::Style::Diverges
                         ? "The test expects a search with no end, so it has no answers to compare."
                         : format("The test is skipped: {}.", focus.result.ending.detail);
      return made;
    case TestEvidence::Verdict::Fails:
      break;
  }
  made.testPasses = false;
  made.summary = format("The test fails: {}.", symptomInWords(focus));
  addWitness(subject, focus, shared, made);
  addSuspects(diagnosis, made);
  for (const Diagnostic& found : diagnosis.findings.diagnostics) {
    const bool isTold = std::ranges::any_of(made.notes, [&](const Remark& remark) {
      return remark.span == found.span && remark.message.starts_with(found.message);
    });
    if (!isTold && isSerious(found) && (focus.symptom == Symptom::Endless || !provesEndless(found)))
      made.notes.push_back(remarkOn(found));
  }
  if (diagnosis.repair) addRepair(diagnosis, *diagnosis.repair, made);
  return made;
}

}  // namespace relata::explain
