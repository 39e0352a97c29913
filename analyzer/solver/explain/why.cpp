#include "solver/explain/why.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "base/text.h"
#include "solver/evaluator.h"
#include "solver/explain/conflicts.h"
#include "solver/explain/divergence.h"
#include "solver/explain/profile.h"
#include "solver/explain/reordering.h"

namespace relata::solver {
namespace {

/// Each is a fraction of a second, so that an explanation comes at once however long it may take.
constexpr std::uint64_t stepsForProof = 4'000'000;
constexpr std::uint64_t stepsForSample = 200'000;
constexpr std::uint64_t stepsForStrategy = 30'000'000;
constexpr std::uint64_t stepsForConflicts = 30'000'000;
/// The same for a search that is known never to end.
constexpr std::uint64_t stepsForFirstAnswers = 1'000'000;
constexpr std::uint64_t anySteps = std::numeric_limits<std::uint64_t>::max();

std::string countOf(std::uint64_t count, std::string_view one, std::string_view many) {
  return count == 0 ? format("no {}", one) : format("{} {}", count, count == 1 ? one : many);
}

std::string answersText(const QueryResult& result) {
  return countOf(result.answers.size(), "answer", "answers");
}

/// For a query that is proved never to end, and has `total` answers if that is known.
std::string endlessSummary(const QueryResult& result, std::optional<std::uint64_t> total) {
  const std::size_t given = result.answers.size();
  if (total == 0U) return "The query never ends, and has no answer.";
  if (total == given)
    return format("The query never ends: it gives its {}, and goes on looking.",
                  answersText(result));
  if (result.ending.outcome == Outcome::Budget && given > 0)
    return "The query never ends, and is still giving answers.";
  return format("The query never ends{}; a short search gave {}.",
                total ? ", and has " + counted(*total, "answer") : "", answersText(result));
}

/// Each part of the work evaluates the query anew, in a share of the time that is left.
class Explainer {
 public:
  Explainer(const Program& program, const core::Run& query, const Options& options)
      : program_(program),
        query_(query),
        options_{.allowance = options.allowance, .limit = options.limit},
        start_(std::chrono::steady_clock::now()) {}

  Explanation explain(const QueryResult* known) {
    if (known == nullptr || !known->ending.complete()) lookForProof();
    made_.result = known != nullptr ? *known
                                    : runQuery(program_, query_,
                                               share(2, proof_ ? stepsForFirstAnswers : anySteps));
    const Ending& ending = made_.result.ending;
    if (ending.outcome == Outcome::Finished && made_.result.answers.empty()) {
      explainEmpty();
    } else if (ending.complete()) {
      made_.summary = format("The query ends, with {}.", answersText(made_.result));
    } else if (ending.outcome == Outcome::Budget || ending.outcome == Outcome::Diverges) {
      explainEndless();
    } else {
      made_.summary =
          format("The query {}: {}.",
                 ending.outcome == Outcome::Error ? "ends in an error" : "cannot be run here",
                 ending.detail);
    }
    return std::move(made_);
  }

 private:
  /// One of `parts` of the time that is left.
  Options share(int parts, std::uint64_t mostSteps) const {
    using std::chrono::milliseconds;
    const auto spent =
        std::chrono::duration_cast<milliseconds>(std::chrono::steady_clock::now() - start_);
    Options options = options_;
    options.allowance.time = std::max(options_.allowance.time - spent, milliseconds(0)) / parts;
    options.allowance.steps = std::min(options_.allowance.steps, mostSteps);
    return options;
  }

  using Inspect = std::function<void(Interpreter&, Value goal, const Answers&)>;
  Ending inspect(const Options& options, const Inspect& work) const {
    const auto solve = [&](Evaluator& evaluator, const core::Run&, Value goal, Answers& answers) {
      work(evaluator.interpreter, goal, answers);
      return Ending();
    };
    return runQuery(program_, query_, options, solve).ending;
  }

  void lookForProof() {
    inspect(share(5, stepsForProof), [&](Interpreter& interpreter, Value goal, const Answers& all) {
      proof_ = proveDivergence(interpreter, goal, all.limit());
    });
  }

  void explainEmpty() {
    // A search that runs out of time tells nothing, so a shorter one follows it.
    GoalConflicts conflicts;
    for (const std::uint64_t steps : {stepsForConflicts, stepsForSample}) {
      const Options options = share(2, anySteps);
      const Ending ending = inspect(options, [&](Interpreter& interpreter, Value goal, auto&) {
        conflicts = findConflicts(interpreter, goal, std::min(steps, options.allowance.steps / 2));
      });
      if (ending.outcome != Outcome::Budget) break;
    }
    made_.summary = "The query has no answer.";
    if (conflicts.furthest.empty()) return;
    const std::uint64_t count = conflicts.branchCount;
    made_.summary += !conflicts.isWhole ? format(" Of its first {} branches, the furthest", count)
                     : count == 1       ? " Its only branch"
                                        : format(" All {} branches fail, and the furthest", count);
    made_.summary +=
        conflicts.furthest.size() == 1 ? " stops at this conflict." : " stop at these conflicts.";
    for (const GoalConflict& conflict : conflicts.furthest) addConflict(conflict);
  }

  void addConflict(const GoalConflict& conflict) {
    const Note& last = conflict.goals.back();
    const std::string others = countOf(conflict.branchCount - 1, "other branch", "other branches");
    made_.notes.push_back(
        {last.span, format("this fails: {}{}", last.message,
                           conflict.branchCount > 1 ? "; so it does on " + others : "")});
    if (const auto& call = conflict.call)
      made_.notes.push_back({call->span, "in the call " + call->message});
    for (const Note& goal : std::span(conflict.goals).first(conflict.goals.size() - 1))
      made_.notes.push_back({goal.span, "because of " + goal.message});
  }

  void explainEndless() {
    const QueryResult& result = made_.result;
    if (!proof_ && result.ending.outcome == Outcome::Diverges) {
      made_.summary =
          format("The query has given {}; {}.", answersText(result), result.ending.detail);
    } else if (!proof_) {
      made_.summary = format("The query had found {} when {}. No call was seen to recur for ever.",
                             answersText(result), result.ending.detail);
    } else {
      made_.summary = endlessSummary(result, proof_->answerCount);
      const std::string& values = proof_->values;
      made_.notes.push_back(
          {proof_->call.span, format("this call loops: {}{}{}", proof_->call.message,
                                     values.empty() ? "" : ", where ", values)});
      made_.notes.push_back(
          {proof_->ancestor.span, format("it is no more bound than the call that it comes from, {}",
                                         proof_->ancestor.message)});
    }
    inspect(share(4, anySteps), [&](Interpreter& interpreter, Value goal, const Answers&) {
      add(profileCalls(interpreter, goal, stepsForSample));
    });
    addOtherWays();
  }

  void addOtherWays() {
    std::vector<Note> strategies;
    for (const Strategy strategy : {Strategy::Planned, Strategy::Ednf}) {
      Options options = share(strategy == Strategy::Planned ? 2 : 3, stepsForStrategy);
      options.strategy = strategy;
      const QueryResult other = runQuery(program_, query_, options);
      if (!other.ending.complete()) continue;
      strategies.push_back(
          {{}, format("the `{}` strategy ends, with {}", nameOf(strategy), answersText(other))});
    }
    if (strategies.empty())
      return add({{{}, "neither the `planned` nor the `ednf` strategy ended in a short trial"}});
    endingOf([&] {
      Budget budget(share(2, anySteps).allowance);
      add(findEndingOrder(program_, query_, budget));
    });
    add(strategies);
  }

  void add(const std::vector<Note>& notes) {
    made_.notes.insert(made_.notes.end(), notes.begin(), notes.end());
  }

  const Program& program_;
  const core::Run& query_;
  Options options_;
  std::chrono::steady_clock::time_point start_;
  std::optional<Recurrence> proof_;
  Explanation made_;
};

}  // namespace

Explanation explain(const Program& program, const core::Run& query, const Options& options,
                    const QueryResult* known) {
  return Explainer(program, query, options).explain(known);
}

}  // namespace relata::solver
