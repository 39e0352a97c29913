#include "explain/localisation/diagnosis.h"

#include <algorithm>
#include <utility>

namespace relata::explain {
namespace {

constexpr std::size_t mostFailuresStudied = 8;
constexpr std::size_t mostPassesStudied = 60;

/// A test that runs out of its allowance fails, as it does for `relata test`.
TestEvidence judgeFocus(const Program& program, const core::Test& test,
                        const SharedAllowance& allowance) {
  TestEvidence evidence = judgeTest(program, test, allowance.share(4, stepsForEvidence));
  const auto isCut = [&] { return evidence.result.ending.outcome == Outcome::Budget; };
  if (isCut() && evidence.query != nullptr)
    evidence.loop = trace::proveDivergence(
        evaluate::traceable(program, *evidence.query, allowance.share(8, stepsForProof)));
  if (isCut() && !evidence.loop) evidence = judgeTest(program, test, allowance.share(3));
  if (isCut()) evidence.verdict = TestEvidence::Verdict::Fails;
  return evidence;
}

void gatherEvidence(const Program& program, Diagnosis& diagnosis, const SharedAllowance& whole) {
  using Verdict = TestEvidence::Verdict;
  const SharedAllowance allowance(whole.share(2).allowance);
  TestEvidence focus = std::move(diagnosis.tests.front());
  diagnosis.tests.clear();
  studyTest(program, focus, allowance);
  const std::vector<const core::Test*> all = testsIn(program);
  std::size_t failures = 1;
  std::size_t passes = 0;
  for (const core::Test* test : all) {
    if (test == focus.test) diagnosis.focus = diagnosis.tests.size();
    if (test == focus.test || allowance.isSpent()) {
      diagnosis.tests.push_back({test});
      continue;
    }
    TestEvidence& other = diagnosis.tests.emplace_back(
        judgeTest(program, *test, allowance.share(4, stepsForEvidence)));
    other.isStudied = (other.verdict == Verdict::Fails && failures++ < mostFailuresStudied) ||
                      (other.verdict == Verdict::Passes && passes++ < mostPassesStudied);
    if (other.isStudied) studyTest(program, other, allowance);
  }
  // A test in a module or in the text of a query is not among the program's own.
  if (std::ranges::count(all, focus.test) == 0) {
    diagnosis.focus = diagnosis.tests.size();
    diagnosis.tests.emplace_back();
  }
  focus.isStudied = true;
  diagnosis.tests[diagnosis.focus] = std::move(focus);
}

}  // namespace

Diagnosis diagnoseTest(const Subject& subject, const core::Test& test,
                       const SharedAllowance& allowance) {
  Diagnosis made{CodeMap(subject.program), {judgeFocus(subject.program, test, allowance)}};
  if (made.tests.front().verdict != TestEvidence::Verdict::Fails) return made;
  made.findings = checkReached(subject, test, allowance.share(8).allowance);
  gatherEvidence(subject.program, made, allowance);
  made.suspects = rankSuspects(made.map, made.tests, made.focus, made.findings.diagnostics);
  made.repair =
      findRepair(subject, made.map, made.tests, made.focus, made.suspects,
                 made.findings.diagnostics, SharedAllowance(allowance.share(2).allowance));
  if (made.repair) {
    const auto mended = std::ranges::find(made.suspects, made.repair->region, &Suspect::region);
    std::rotate(made.suspects.begin(), mended, mended + 1);
  }
  return made;
}

}  // namespace relata::explain
