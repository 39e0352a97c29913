#include "explain/why/why.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "explain/code_map.h"
#include "explain/why/query_explainer.h"
#include "explain/wording.h"

namespace relata::explain {
namespace {

/// For a search that is known never to end.
constexpr std::uint64_t stepsForFirstAnswers = 1'000'000;
constexpr std::size_t mostLinesOfDerivation = 100;

Explanation explainMissingText(QueryExplainer& explainer, const std::string& text) {
  const auto document = readDocument(std::make_shared<SourceFile>("<term>", text));
  if (!document->faults.empty() || document->forms.size() != 1) {
    throw BadQuestion(
        format("the missing answer must be one datum, such as (a b), not `{}`", excerpt(text)));
  }
  // The quote that a test would have is no part of the answer, unless it is spelled out.
  const Datum& term = *document->forms.front();
  const bool isQuoted = term.abbreviated && term.startsWith("quote");
  return explainer.explainMissing(isQuoted ? *term.items[1] : term);
}

}  // namespace

evaluate::Options QueryExplainer::share(int parts, std::uint64_t mostSteps) const {
  evaluate::Options options = allowance_.share(parts, mostSteps);
  options.limit = limit_;
  return options;
}

void QueryExplainer::note(const Span& span, std::string message,
                          std::optional<std::uint32_t> depth) {
  made_.notes.push_back({span, std::move(message), depth});
}

std::string QueryExplainer::cutInWords(const Ending& ending) const {
  using Cause = BudgetExhausted::Cause;
  if (ending.detail.empty() || ending.limit == Cause::Steps) return "a short search was over";
  if (ending.limit != Cause::Time) return ending.detail;
  const std::chrono::duration<double> limit = allowance_.whole().time;
  return format("its share of the time limit of {:g} s was used up", limit.count());
}

Explanation QueryExplainer::explainOutcome(const evaluate::QueryResult* known) {
  const StaticFindings findings = checkReached(subject_, query_, share(4).allowance);
  const bool isProvedStatically =
      !limit_ && std::ranges::any_of(findings.diagnostics, [&](const Diagnostic& found) {
        return provesEndless(found) && pointsInto(found, query_.span);
      });
  if (known == nullptr || !known->ending.complete())
    proof_ = trace::proveDivergence(evaluate::traceable(program_, query_, share(5, stepsForProof)));
  const std::uint64_t mostSteps = proof_ || isProvedStatically ? stepsForFirstAnswers : UINT64_MAX;
  const evaluate::QueryResult result =
      known != nullptr ? *known : evaluate::runQuery(program_, query_, share(2, mostSteps));
  made_.outcome = result.ending.outcome;
  switch (result.ending.outcome) {
    case Outcome::Finished:
      result.answers.empty() ? explainEmpty() : explainAnswers(result);
      break;
    case Outcome::Limit:
      explainAnswers(result);
      break;
    case Outcome::Budget:
    case Outcome::Diverges:
      explainEndless(result, isProvedStatically);
      break;
    case Outcome::Error:
    case Outcome::Unsupported:
      made_.summary = format("The query {}.", faultInWords(result.ending));
      if (!query_.span.contains(result.ending.span)) note(result.ending.span, "it stops here");
      break;
  }
  addFindings(findings, result.ending.complete());
  if (result.ending.outcome == Outcome::Budget || result.ending.outcome == Outcome::Diverges)
    addOtherStrategies();
  return std::move(made_);
}

void QueryExplainer::addFindings(const StaticFindings& findings, bool ends) {
  for (const Diagnostic& found : findings.diagnostics) {
    if (!isSerious(found) || (ends && provesEndless(found))) continue;
    made_.notes.push_back(remarkOn(found));
  }
}

Explanation explainQuery(const Subject& subject, const core::Run& query, const Question& question,
                         const Allowance& allowance) {
  if (question.answer != 0 && !question.missing.empty())
    throw BadQuestion("ask about an answer or about a missing one, not both");
  const SharedAllowance shared(allowance);
  QueryExplainer explainer(subject, query, shared, question.limit);
  if (question.answer != 0)
    return explainer.explainAnswer(question.answer - 1, mostLinesOfDerivation);
  if (!question.missing.empty()) return explainMissingText(explainer, question.missing);
  for (const core::Test* test : testsIn(subject.program)) {
    if (test->span.contains(query.span) && test->style != core::Test::Style::Diverges &&
        test->style != core::Test::Style::Skipped) {
      Explanation made = explainTest(subject, *test, allowance);
      if (made.testPasses == false) return made;
    }
  }
  return explainer.explainOutcome(nullptr);
}

Explanation explainBriefly(const Program& program, const core::Run& query,
                           const evaluate::Options& options, const evaluate::QueryResult* known) {
  const Subject subject{program};
  const SharedAllowance shared(options.allowance);
  const bool isNative = known != nullptr && known->engine == evaluate::Engine::Native;
  return QueryExplainer(subject, query, shared, options.limit)
      .explainOutcome(isNative ? known : nullptr);
}

}  // namespace relata::explain
