#include "solver/planned/planned.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "solver/planned/specialiser.h"
#include "solver/runtime/override.h"
#include "solver/search/interleaving.h"
#include "solver/unfolding/fair_search.h"

namespace relata::solver {
namespace {

/// Shares the steps between compiled code and the fair search. The fair search gets little while
/// answers keep coming, and half once they are overdue. Code that is proved to end is never overdue
/// and has a long start; it is raced at all only since an end can be very far off.
class Referee {
 public:
  explicit Referee(bool isProved)
      : isProved_(isProved), credit_(isProved ? -startWhenProved : rivalsStart * leastShare) {}

  bool isRivalsTurn() const { return credit_ > 0; }

  void noteCompiled(std::uint64_t steps, bool gaveAnswer) {
    const bool isOverdue = !isProved_ && sinceAnswer_ > patience_;
    credit_ += static_cast<std::int64_t>(steps) * (isOverdue ? leastShare : 1);
    sinceAnswer_ += steps;
    if (gaveAnswer) patience_ = std::max(patience_, 2 * std::exchange(sinceAnswer_, 0));
  }
  void noteRival(std::uint64_t steps) { credit_ -= static_cast<std::int64_t>(steps) * leastShare; }

 private:
  static constexpr std::int64_t leastShare = 32;
  /// Enough for a small query, whose answers then owe nothing to the written order.
  static constexpr std::int64_t rivalsStart = 10'000;
  static constexpr std::int64_t startWhenProved = 30'000'000;

  bool isProved_;
  std::int64_t credit_;
  std::uint64_t sinceAnswer_ = 0;
  std::uint64_t patience_ = 2 * rivalsStart;
};

/// A fair search of a whole query, with answers of its own. When it goes away they replace the
/// query's, if it has ended or has found more.
class Rival {
 public:
  Rival(Interpreter& interpreter, Value goal, Answers& reported)
      : reported_(reported),
        own_(interpreter.runtime, reported.limit()),
        conjunction_(interpreter, goal, Unfolder::Purpose::Solving),
        search(conjunction_, own_) {}
  ~Rival() {
    if (hasEnded_ || own_.size() > reported_.size()) reported_.swap(own_);
  }
  Rival(const Rival&) = delete;
  Rival& operator=(const Rival&) = delete;

  Ending finish() {
    Ending ending = search.finish();
    hasEnded_ = true;
    return ending;
  }

 private:
  Answers& reported_;
  Answers own_;
  ConjunctionSolver conjunction_;
  bool hasEnded_ = false;

 public:
  FairSearch search;
};

}  // namespace

PlannedSearch::PlannedSearch(Interpreter& interpreter)
    : interpreter_(interpreter), runtime_(interpreter.runtime) {}

PlannedSearch::~PlannedSearch() = default;

Ending PlannedSearch::run(const core::Run& query, Value goal, Answers& answers) {
  const RootedValues root(runtime_.heap, {goal});
  if (!effectsOfQuery(interpreter_.runtime, goal).fixOrder()) {
    if (auto ending = tryOutOfOrder([&] { return runCompiled(query, root, answers); }))
      return *ending;
    runtime_.heap.collect();
  }
  return Rival(interpreter_, root.values.front(), answers).finish();
}

Ending PlannedSearch::runCompiled(const core::Run& query, const RootedValues& goal,
                                  Answers& answers) {
  if (plans_ == nullptr) {
    Allowance share = runtime_.budget().allowance();
    share.time /= 4;
    Budget budget(share);
    plans_ = std::make_unique<Plans>(runtime_.program, budget);
  }
  // The dialect's turns favour short derivations, which helps only when a few answers are wanted.
  Specialiser specialiser(interpreter_, *plans_, query, goal.values.front(),
                          answers.limit() ? Timing::RunAhead : Timing::Free);
  Interleaving compiled(interpreter_, specialiser.compiler(), !answers.limit());
  compiled.start(goal.values.front());
  std::optional<Rival> rival;
  Referee referee(specialiser.isProved());
  while (!answers.areEnough()) {
    const std::uint64_t now = runtime_.stepsSpent();
    if (!referee.isRivalsTurn()) {
      const Override ahead(runtime_.runningAhead, true);
      runtime_.noteProgress();
      const auto [kind, value] = compiled.takeTurn();
      if (kind == Stream::Kind::End) return {Outcome::Finished};
      if (kind == Stream::Kind::Result) answers.add(value.car());
      referee.noteCompiled(runtime_.stepsSpent() - now, kind == Stream::Kind::Result);
      continue;
    }
    if (!rival) rival.emplace(interpreter_, goal.values.front(), answers);
    rival->search.takeTurn();
    if (rival->search.isOver()) return rival->finish();
    referee.noteRival(runtime_.stepsSpent() - now);
  }
  return {Outcome::Limit};
}

}  // namespace relata::solver
