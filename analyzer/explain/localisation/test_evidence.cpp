#include "explain/localisation/test_evidence.h"

#include <algorithm>

#include "base/text.h"
#include "language/goals.h"
#include "syntax/walk.h"

namespace relata::explain {
namespace {

constexpr std::size_t mostAnswersTraced = 30;
constexpr std::size_t mostAnswersCompared = 1000;
constexpr std::size_t mostAbsencesStudied = 3;
constexpr std::uint64_t goalsForSpectrum = 20'000;
constexpr std::uint64_t goalsForRelaxation = 5'000;
constexpr std::uint64_t stepsForRelaxations = 10'000'000;

/// Null unless the text is one proper list.
std::shared_ptr<const Document> readList(std::string text) {
  auto document = readDocument(std::make_shared<SourceFile>("<answers>", std::move(text)));
  return document->forms.size() == 1 && document->forms[0]->isProperList() ? document : nullptr;
}

bool hasConstraints(const Datum& answer) {
  const auto isConstraint = [](const Datum* part) {
    return !headOf(*part).empty() &&
           std::ranges::count(builtinGoals, headOf(*part), &BuiltinGoal::label) > 0;
  };
  return answer.isProperList() && answer.items.size() > 1 &&
         std::ranges::all_of(answer.items.subspan(1), isConstraint);
}

/// Null when the test does not show them.
const Datum* expectedAnswers(TestEvidence& evidence) {
  const core::Test& test = *evidence.test;
  const bool isSwapped = evidence.query == test.expected;
  const auto* constant = (isSwapped ? test.actual : test.expected)->as<core::Constant>();
  if (constant != nullptr && constant->datum != nullptr && constant->datum->isProperList())
    return constant->datum;
  evidence.expectedText = readList(isSwapped ? evidence.result.actual : evidence.result.expected);
  return evidence.expectedText != nullptr ? evidence.expectedText->forms[0] : nullptr;
}

/// Whether the answers could be compared.
bool compareAnswers(TestEvidence& evidence) {
  const Datum* expected = expectedAnswers(evidence);
  const auto given = readList("(" + join(evidence.answers, " ") + ")");
  if (expected == nullptr || given == nullptr || expected->items.size() >= mostAnswersCompared ||
      given->forms[0]->items.size() != evidence.answers.size()) {
    return false;
  }
  evidence.absent.assign(expected->items.begin(), expected->items.end());
  for (std::size_t at = 0; at < evidence.answers.size(); ++at) {
    const auto match = std::ranges::find_if(evidence.absent, [&](const Datum* wanted) {
      return sameDatum(*wanted, *given->forms[0]->items[at]);
    });
    if (match == evidence.absent.end()) {
      evidence.extra.insert(at);
    } else {
      evidence.absent.erase(match);
    }
  }
  return true;
}

void studyAbsences(const Program& program, TestEvidence& evidence,
                   const SharedAllowance& allowance) {
  for (const Datum* answer :
       std::span(evidence.absent).first(std::min(evidence.absent.size(), mostAbsencesStudied))) {
    const bool isConstrained = hasConstraints(*answer);
    const Datum* term = isConstrained ? answer->items[0] : answer;
    trace::Relaxations found = trace::relaxGoals(
        evaluate::traceable(program, *evidence.query, allowance.share(8, stepsForRelaxations)),
        *term, !isConstrained, goalsForRelaxation);
    if (found.derivable == trace::Derivable::No)
      evidence.underivable.push_back({term, std::move(found)});
  }
}

void studyFailure(const Program& program, const core::Run& query, TestEvidence& evidence,
                  const SharedAllowance& allowance) {
  const bool ends = evidence.result.ending.complete();
  if (ends) {
    evaluate::QueryResult result = evaluate::runQuery(program, query, allowance.share(4));
    evidence.answers = std::move(result.answers);
    evidence.answers.resize(std::min(evidence.answers.size(), mostAnswersCompared));
    evidence.steps = result.steps;
  } else {
    for (const auto& answer : evidence.spectrum.answers) evidence.answers.push_back(answer.text);
  }
  if (evidence.symptom == Symptom::Endless && !evidence.loop)
    evidence.loop = trace::proveDivergence(
        evaluate::traceable(program, query, allowance.share(8, stepsForEvidence)));
  if (!compareAnswers(evidence) || evidence.symptom == Symptom::Error) return;
  studyAbsences(program, evidence, allowance);
  if (!ends) return;
  const bool lacks =
      !evidence.underivable.empty() || (evidence.extra.empty() && !evidence.absent.empty());
  evidence.symptom = lacks                    ? Symptom::Missing
                     : evidence.extra.empty() ? Symptom::Reordered
                                              : Symptom::Extra;
}

}  // namespace

TestEvidence judgeTest(const Program& program, const core::Test& test,
                       const evaluate::Options& options) {
  using enum TestEvidence::Verdict;
  using Status = evaluate::TestResult::Status;
  TestEvidence evidence{&test};
  if (test.style == core::Test::Style::Diverges) return evidence;
  if (test.style == core::Test::Style::Equal) {
    evidence.query = test.actual->as<core::Run>();
    if (evidence.query == nullptr) evidence.query = test.expected->as<core::Run>();
  }
  evidence.result = evaluate::runTest(program, test, options);
  const Outcome outcome = evidence.result.ending.outcome;
  if (evidence.result.status == Status::Passed) evidence.verdict = Passes;
  if (evidence.result.status == Status::Failed && outcome != Outcome::Budget)
    evidence.verdict = Fails;
  if (!evidence.result.ending.complete())
    evidence.symptom = outcome == Outcome::Error ? Symptom::Error : Symptom::Endless;
  return evidence;
}

void studyTest(const Program& program, TestEvidence& evidence, const SharedAllowance& allowance) {
  if (evidence.query == nullptr) {
    core::ClauseCounts coverage;
    evaluate::Options options = allowance.share(8, stepsForEvidence);
    options.coverage = &coverage;
    evaluate::runTest(program, *evidence.test, options);
    auto& clauses = evidence.spectrum.answers.emplace_back().clauses;
    for (const auto& [clause, count] : coverage) clauses[clause] = 1;
    if (evidence.verdict == TestEvidence::Verdict::Fails) evidence.extra.insert(0);
    return;
  }
  evidence.spectrum = trace::traceSpectrum(
      evaluate::traceable(program, *evidence.query, allowance.share(8, stepsForProof)),
      mostAnswersTraced, goalsForSpectrum);
  if (evidence.verdict == TestEvidence::Verdict::Fails)
    studyFailure(program, *evidence.query, evidence, allowance);
}

}  // namespace relata::explain
