#include "trace/divergence.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/text.h"
#include "solver/unfolding/fair_search.h"
#include "solver/unfolding/goal_writer.h"
#include "trace/call_pattern.h"
#include "trace/site.h"
#include "trace/written_search.h"

namespace relata::trace {
namespace {

constexpr std::size_t longestCall = 80;
constexpr std::size_t mostAncestorsCompared = 200;

/// Compares each call with its ancestors. `count_` counts the branch's Scheme code and commits,
/// which may behave otherwise on anything but the very same arguments.
class RecurrenceSearch final : public WrittenSearch {
 public:
  RecurrenceSearch(Interpreter& interpreter, Value query, bool stopsAtFirst)
      : WrittenSearch(interpreter, query), stopsAtFirst_(stopsAtFirst), calls_(1) {}

  /// A repeated call gives only answers that its ancestor gives, so none when that has none.
  bool leftOutNoAnswer() const {
    return std::ranges::none_of(calls_,
                                [](const Call& call) { return call.isRepeated && call.hasAnswer; });
  }

  std::optional<Recurrence> found;

 private:
  struct Call {
    const CompiledRelation* relation = nullptr;
    std::size_t caller = 0;
    const core::Expr* source = nullptr;
    Span span = {};
    std::uint32_t computations = 0;
    std::optional<CallPattern> pattern = {};
    bool hasAnswer = false;
    bool isRepeated = false;
  };

  void reaches(Place goal) override {
    count_ += goal.task().node->kind != Node::Kind::Test ? 1 : 0;
  }
  void returns(std::int64_t call) override {
    calls_[static_cast<std::size_t>(call)].hasAnswer = true;
  }

  std::int64_t enters(Place place) override {
    Runtime& runtime = unfolder_.runtime;
    Call call{&unfolder_.calleeOf(place.task()), static_cast<std::size_t>(place.call()),
              place.shown().task().node->goal->source, place.span(), count_};
    call.pattern = CallPattern::of(runtime, unfolder_.store, unfolder_.arguments(), atoms_);
    std::size_t at = call.pattern ? call.caller : 0;
    for (std::size_t left = mostAncestorsCompared; at != 0 && left > 0; --left) {
      Call& ancestor = calls_[std::exchange(at, calls_[at].caller)];
      runtime.spend();
      if (ancestor.relation != call.relation || !ancestor.pattern) continue;
      runtime.spend(static_cast<std::int64_t>(call.pattern->size() / 16));
      const bool repeats = *call.pattern == *ancestor.pattern;
      if (repeats ||
          (ancestor.computations == count_ && call.pattern->isNoMoreBoundThan(*ancestor.pattern))) {
        record(place, ancestor);
      }
      ancestor.isRepeated |= repeats;
      if (repeats) return 0;
    }
    bytes_ += 2 * sizeof(Call) + (call.pattern ? call.pattern->bytes() : 0);
    runtime.budget().requireMemory(bytes_);
    calls_.push_back(std::move(call));
    return static_cast<std::int64_t>(calls_.size() - 1);
  }

  void record(Place place, const Call& ancestor) {
    if (stopsAtFirst_) stop();
    if (found) return;
    GoalWriter writer(unfolder_, longestCall);
    const bool isWritten = ancestor.source != nullptr && !ancestor.source->generated;
    ShownGoal call = showGoal(unfolder_, writer, place.task(), longestCall);
    call.span = place.span();
    found = {call,
             {ancestor.span, isWritten ? excerpt(ancestor.span.text(), longestCall) : call.text},
             place.shown().record() != place.record()};
  }

  bool stopsAtFirst_;
  /// The first stands for the query.
  std::vector<Call> calls_;
  std::size_t bytes_ = 0;
  CallPattern::Atoms atoms_;
};

/// Finds out what it can of the number of answers, by a search that ends more often.
void countAnswers(ConjunctionSolver& conjunction, std::optional<std::uint64_t> limit,
                  std::uint64_t mostSteps, Recurrence& found) {
  Runtime& runtime = conjunction.unfolder.runtime;
  Answers answers(runtime, limit);
  FairSearch search(conjunction, answers);
  const std::uint64_t firstStep = runtime.stepsSpent();
  const Ending ending = endingOf([&] {
    while (!search.isOver() && runtime.stepsSpent() - firstStep < mostSteps) search.takeTurn();
  });
  if (!ending.complete() || !search.isOver()) {
    found.seemsProductive = answers.cameLate(firstStep);
  } else if (!conjunction.unfolder.effects().has(meaning::Effect::Projects)) {
    // A `project` that waits may give other answers than one that runs in its written place.
    found.answerCount = answers.size();
  }
}

}  // namespace

std::optional<Recurrence> proveDivergence(Interpreter& interpreter, Value query,
                                          std::optional<std::uint64_t> limit) {
  if (effectsOfQuery(interpreter.runtime, query).isObservable()) return std::nullopt;
  const RootedValues root(interpreter.runtime.heap, {query});
  const std::uint64_t allowed = interpreter.runtime.budget().allowance().steps;
  RecurrenceSearch search(interpreter, query, !limit);
  const bool isWhole = search.run(limit ? allowed / 4 : allowed);
  std::optional<Recurrence> found = std::move(search.found);
  if (!found) return found;
  if (isWhole && search.leftOutNoAnswer()) {
    found->answerCount = search.answerCount();
  } else {
    ConjunctionSolver conjunction(interpreter, root.values.front(), Unfolder::Purpose::Solving);
    countAnswers(conjunction, limit, limit ? allowed : allowed / 4, *found);
  }
  if (limit && found->answerCount.value_or(*limit) >= *limit) found.reset();
  return found;
}

std::optional<Recurrence> proveDivergence(const Query& query) {
  std::optional<Recurrence> proof;
  query.solveBy([&](Interpreter& interpreter, Value goal, Answers& answers) {
    proof = proveDivergence(interpreter, goal, answers.limit());
    return Ending();
  });
  return proof;
}

Ending endingFor(const Recurrence& proof) {
  std::string detail = format("{}{} recurs no more bound than before, so the search never ends",
                              proof.call.text, proof.isBundled ? " in the bundled library" : "");
  if (const auto count = proof.answerCount) {
    detail += *count == 0 ? "; the query has no answer"
                          : "; the query has only " + counted(*count, "answer");
  }
  return {Outcome::Diverges, std::move(detail), proof.call.span};
}

}  // namespace relata::trace
