// The part of `QueryExplainer` for a search that does not end.

#include <algorithm>
#include <functional>
#include <tuple>

#include "base/text.h"
#include "explain/why/query_explainer.h"
#include "explain/wording.h"
#include "trace/profile.h"

namespace relata::explain {
namespace {

/// For a query that is proved never to end, and has `total` answers if that is known.
std::string endlessSummary(const evaluate::QueryResult& result,
                           std::optional<std::uint64_t> total) {
  const std::size_t given = result.answers.size();
  if (total == 0U) return "The query never ends, and has no answer.";
  if (total == given) {
    return format("The query never ends: it gives its {}, and goes on looking.",
                  answersInWords(given));
  }
  if (result.ending.outcome == Outcome::Budget && given > 0)
    return "The query never ends, and is still giving answers.";
  return format("The query never ends{}; a short search gave {}.",
                total ? ", and has " + counted(*total, "answer") : "", answersInWords(given));
}

}  // namespace

void QueryExplainer::explainEndless(const evaluate::QueryResult& result, bool isProvedStatically) {
  const std::string given = answersInWords(result.answers.size());
  if (proof_) {
    const auto& proof = *proof_;
    made_.summary = endlessSummary(result, proof.answerCount);
    trace::ShownGoal call = proof.call;
    if (proof.isBundled)
      call = {call.span, "a call in the bundled library, from " + excerpt(call.span.text())};
    note(call.span, "this call loops: " + goalInWords(call));
    note(proof.ancestor.span,
         "it is no more bound than the call that it comes from, " + proof.ancestor.text);
  } else if (isProvedStatically) {
    made_.outcome = Outcome::Diverges;
    made_.summary = format("The query never ends; a short search gave {}.", given);
  } else if (result.ending.outcome == Outcome::Diverges) {
    made_.summary = format("The query has given {}; {}.", given, result.ending.detail);
  } else {
    made_.summary = format("The query had found {} when {}. It may only be slow.", given,
                           cutInWords(result.ending));
  }
  addBusiestGoals();
}

void QueryExplainer::addBusiestGoals() {
  constexpr std::size_t mostGoals = 3;
  constexpr std::uint64_t leastPercent = 10;
  const trace::SearchProfile profile = trace::profileSearch(
      evaluate::traceable(program_, query_, share(4, stepsForProof)), goalsForSample);
  std::vector<std::pair<const core::Expr*, std::uint64_t>> goals(profile.stepsByGoal.begin(),
                                                                 profile.stepsByGoal.end());
  std::erase_if(goals, [](const auto& goal) { return goal.first->kind != core::Kind::Call; });
  std::ranges::sort(goals, std::greater<>(), [](const auto& goal) {
    return std::pair(goal.second, goal.first->span.begin);
  });
  goals.resize(std::min(goals.size(), mostGoals));
  for (const auto& [goal, steps] : goals) {
    const std::uint64_t percent = (100 * steps + profile.steps / 2) / profile.steps;
    if (percent < leastPercent) break;
    note(goal->span, format("{}% of the steps in a sample of the search go to {}", percent,
                            excerpt(goal->span.text())));
  }
}

void QueryExplainer::addOtherStrategies() {
  using evaluate::Strategy;
  constexpr std::uint64_t stepsForStrategy = 30'000'000;
  const std::size_t before = made_.notes.size();
  for (const Strategy strategy : {Strategy::Planned, Strategy::Ednf}) {
    evaluate::Options options = share(strategy == Strategy::Planned ? 2 : 3, stepsForStrategy);
    options.strategy = strategy;
    const evaluate::QueryResult other = evaluate::runQuery(program_, query_, options);
    if (!other.ending.complete()) continue;
    note({}, format("the `{}` strategy ends, with {}", nameOf(strategy),
                    answersInWords(other.answers.size())));
  }
  if (made_.notes.size() == before)
    note({}, "neither the `planned` nor the `ednf` strategy ended in a short trial");
}

}  // namespace relata::explain
