#include "trace/divergence.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/text.h"
#include "solver/unfolding/fair_search.h"
#include "trace/call_pattern.h"
#include "trace/tracer.h"

namespace relata::trace {
namespace {

constexpr std::size_t longestCall = 80;
constexpr std::size_t mostAncestorsCompared = 200;

/// Compares each call with its ancestors, and leaves a branch that repeats one. `mark` counts the
/// branch's Scheme code and commits, which may behave otherwise on anything but the very same
/// arguments. A call's `tag` is its place in `calls_`.
class RecurrenceSearch final : public Tracer {
 public:
  explicit RecurrenceSearch(SiteRunner& runner) : Tracer(runner, History::Dropped), calls_(1) {}

  /// Gives the number of answers if every branch ended within about that many steps.
  std::optional<std::uint64_t> run(std::uint64_t mostSteps, bool stopsAtFirst) {
    const std::uint64_t firstStep = runner_.runtime.stepsSpent();
    for (std::uint64_t answers = 0;
         runner_.runtime.stepsSpent() - firstStep < mostSteps && !(found && stopsAtFirst);) {
      const Stop stop = advance(goalsRun() + 1);
      if (stop == Stop::End) return answers;
      answers += stop == Stop::Answer ? 1 : 0;
    }
    return std::nullopt;
  }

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
    std::uint64_t computations = 0;
    std::optional<CallPattern> pattern = {};
    bool hasAnswer = false;
    bool isRepeated = false;
  };

  void computes() override { ++mark(); }
  void succeeds(const Activation& left) override {
    if (left.kind == Activation::Kind::Call && left.tag != 0) calls_[left.tag].hasAnswer = true;
  }
  bool admits() override { return !isRepeat_; }

  void enters(Activation& entered) override {
    if (entered.kind != Activation::Kind::Call) return;
    isRepeat_ = false;
    const std::size_t caller = std::exchange(entered.tag, 0);
    // A question may be cut short, so a recurrence in it proves nothing.
    if (isInQuestion()) return;
    Runtime& runtime = runner_.runtime;
    Call call{entered.body, caller, shownSite(entered.site).goal->source, mark()};
    call.pattern = CallPattern::of(runtime, runner_.store, runner_.unfolder.arguments(), atoms_);
    std::size_t at = call.caller;
    for (std::size_t left = mostAncestorsCompared; call.pattern && at != 0 && left > 0; --left) {
      Call& ancestor = calls_[std::exchange(at, calls_[at].caller)];
      runtime.spend();
      if (ancestor.relation != call.relation || !ancestor.pattern) continue;
      runtime.spend(static_cast<std::int64_t>(call.pattern->size() / 16));
      isRepeat_ = *call.pattern == *ancestor.pattern;
      if (isRepeat_ ||
          (ancestor.computations == mark() && call.pattern->isNoMoreBoundThan(*ancestor.pattern))) {
        record(entered.site, ancestor);
      }
      ancestor.isRepeated |= isRepeat_;
      if (isRepeat_) return;
    }
    bytes_ += 2 * sizeof(Call) + (call.pattern ? call.pattern->bytes() : 0);
    runtime.budget().requireMemory(bytes_);
    entered.tag = static_cast<std::uint32_t>(calls_.size());
    calls_.push_back(std::move(call));
  }

  void record(Site site, const Call& ancestor) {
    if (found) return;
    ShownGoal call = SiteWriter(runner_, longestCall).show(site);
    call.span = shownSite(site).span();
    const Span before = ancestor.source != nullptr ? ancestor.source->span : Span();
    const bool isWritten = ancestor.source != nullptr && !ancestor.source->generated;
    found = {call,
             {before, isWritten ? excerpt(before.text(), longestCall) : call.text},
             !site.isUsers()};
  }

  bool isRepeat_ = false;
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
  SiteRunner runner(interpreter, query);
  RecurrenceSearch search(runner);
  const std::optional<std::uint64_t> answerCount =
      search.run(limit ? allowed / 4 : allowed, !limit);
  runner.store.leave();
  std::optional<Recurrence> found = std::move(search.found);
  if (!found) return found;
  if (answerCount && search.leftOutNoAnswer()) {
    found->answerCount = answerCount;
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
