#include "solver/strategies/race/race.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <exception>
#include <limits>
#include <string>
#include <utility>

#include "analysis/reports/solving_text.h"
#include "scheme/runtime/override.h"
#include "solver/strategies/race/compiled_search.h"

namespace relata::solver {
namespace {

// While compiled code does well, it gets this many steps for each step of another search. The
// second keeps `planned` within about 8 times the written order's steps; equal shares keep `ednf`
// within about 2.
constexpr std::int64_t stepsPerFairStep = 32;
constexpr std::int64_t stepsPerWrittenStep = 7;

// Head starts. A small query is over within one, so its answers owe nothing to the written order.
constexpr std::int64_t startOfFairSearch = 10'000;
constexpr std::int64_t startBeforeWrittenOrder = 200'000;
/// Code that is proved to end is raced at all only since an end can be very far off.
constexpr std::int64_t startOfProvedCode = 30'000'000;

/// A turn may take this long, and twice as long as the race so far. Scheme code cannot be
/// suspended, so a search that overruns starts again, at a cost that this growth bounds.
constexpr std::uint64_t leastTurnLimit = 1'000'000;

/// The place of one search in the race.
struct RaceLane {
  enum class State : std::uint8_t {
    Running,
    Waiting,  ///< until no other is running
    Ended,    ///< with a shortfall, so its answers are the last resort
    Out,
  };

  Entrant::Start start;
  State state = State::Running;
  /// The running lane with the least has the next turn.
  std::int64_t due = 0;
  bool mayChangeState = false;
  std::exception_ptr failure = {};

  // Of the current attempt.
  std::unique_ptr<Answers> answers = {};
  std::unique_ptr<Entrant> search = {};
  std::string output = {};
  std::uint64_t nextAge = 0;

  bool isRunning() const { return state == State::Running; }
};

/// Keeps a lane's output and the ages of its variables apart from the others', while it lives.
class LaneScope {
 public:
  LaneScope(Runtime& runtime, RaceLane& lane)
      : runtime_(runtime),
        lane_(lane),
        racing_(runtime.racing, !lane.mayChangeState),
        age_(runtime.nextAge) {
    runtime.nextAge = lane.nextAge;
    if (runtime.racing) runtime.captures.push_back(std::move(lane.output));
  }
  ~LaneScope() {
    lane_.nextAge = runtime_.nextAge;
    // A variable can outlive its search only by a change of state.
    if (!runtime_.racing) return;
    runtime_.nextAge = age_;
    lane_.output = std::move(runtime_.captures.back());
    runtime_.captures.pop_back();
  }
  LaneScope(const LaneScope&) = delete;
  LaneScope& operator=(const LaneScope&) = delete;

 private:
  Runtime& runtime_;
  RaceLane& lane_;
  Override<bool> racing_;
  std::uint64_t age_;
};

class Race {
 public:
  Race(Interpreter& interpreter, Value query, Answers& answers, Entrants entrants)
      : runtime_(interpreter.runtime),
        query_(runtime_.heap, {query}),
        answers_(answers),
        favoursFair_(entrants.favoursFair),
        firstStep_(runtime_.stepsSpent()),
        planned_{std::move(entrants.planned)},
        written_{[this, &interpreter](Value goal, Answers& own) {
          return startWrittenOrder(interpreter, writtenTiming_, goal, own);
        }},
        fair_{std::move(entrants.fair)} {
    fair_.due = favoursFair_ ? -startBeforeWrittenOrder : -startOfFairSearch * stepsPerFairStep;
    if (!planned_.start) planned_.state = RaceLane::State::Out;
  }

  Ending run() {
    try {
      return runToEnd();
    } catch (const BudgetExhausted& exhausted) {
      const bool isCancelled = exhausted.cause() == BudgetExhausted::Cause::Cancelled;
      if (written_.state == RaceLane::State::Ended && !isCancelled)
        return win(written_, lastResort_);
      abandon();
      if (fair_.failure && !isCancelled) std::rethrow_exception(fair_.failure);
      throw;
    } catch (...) {
      abandon();
      throw;
    }
  }

 private:
  std::array<RaceLane*, 3> lanes() { return {&planned_, &written_, &fair_}; }
  std::uint64_t stepsSoFar() const { return runtime_.stepsSpent() - firstStep_; }

  Ending runToEnd() {
    if (planned_.isRunning()) enterPlanned();
    for (;;) {
      RaceLane* lane = nextLane();
      if (written_.state == RaceLane::State::Ended && (lane == nullptr || !isWorthWaiting()))
        return win(written_, lastResort_);
      if (lane == nullptr) lane = &wakeWaitingLane();
      const std::optional<Ending> ending = attempt(*lane, [&] { return runSlice(*lane); });
      if (!ending) continue;
      const Shortfall shortfall = lane->search->shortfall();
      if (!shortfall) return win(*lane, *ending);
      endWithShortfall(*ending, shortfall);
    }
  }

  /// What the plan promises decides how much the others are needed.
  void enterPlanned() {
    attempt(planned_, [] { return std::optional<Ending>(); });
    if (!planned_.isRunning()) return;
    isProved_ = planned_.search->isProvedToEnd();
    if (isProved_) fair_.due = startOfProvedCode;
    written_.due = startBeforeWrittenOrder;
    if (planned_.search->dominatesWrittenOrder()) written_.state = RaceLane::State::Waiting;
  }

  RaceLane* nextLane() {
    RaceLane* next = nullptr;
    for (RaceLane* lane : lanes()) {
      if (lane->isRunning() && (next == nullptr || lane->due < next->due)) next = lane;
    }
    return next;
  }

  RaceLane& wakeWaitingLane() {
    for (RaceLane* lane : lanes()) {
      if (lane->state != RaceLane::State::Waiting) continue;
      lane->state = RaceLane::State::Running;
      runtime_.heap.collect();
      return *lane;
    }
    std::rethrow_exception(fair_.failure ? fair_.failure : written_.failure);
  }

  /// Does `work` in a lane, whose search it starts if need be, and sees to what goes wrong.
  template <class Work>
  std::optional<Ending> attempt(RaceLane& lane, Work&& work) {
    turnEnd_ = std::numeric_limits<std::uint64_t>::max();
    try {
      if (lane.search == nullptr) lane.nextAge = runtime_.nextAge;
      const LaneScope scope(runtime_, lane);
      if (lane.search == nullptr) {
        lane.answers = std::make_unique<Answers>(runtime_, answers_.limit());
        lane.search = lane.start(query_.values.front(), *lane.answers);
      }
      return work();
    } catch (const RanAheadTooFar&) {
      runtime_.stepsSpent() > turnEnd_ ? noteOverrun(lane) : noteEffect(lane);
    } catch (const Fault&) {
      noteFailure(lane);
    } catch (const BudgetExhausted& exhausted) {
      if (exhausted.cause() != BudgetExhausted::Cause::Memory) throw;
      noteLackOfMemory(lane);
    }
    return std::nullopt;
  }

  std::optional<Ending> runSlice(RaceLane& lane) {
    // Slices grow with the race, so that changing lanes stays a small part of it.
    constexpr std::uint64_t shortestSlice = 2048;
    const std::uint64_t first = runtime_.stepsSpent();
    const std::uint64_t sliceEnd = first + std::max(shortestSlice, stepsSoFar() / 256);
    const std::size_t answersBefore = lane.answers->size();
    if (!lane.mayChangeState) turnEnd_ = sliceEnd + leastTurnLimit + 2 * stepsSoFar();
    sliceStart_ = first;
    const Override deadline(runtime_.deadline, turnEnd_);
    std::optional<Ending> ending;
    while (!ending && runtime_.stepsSpent() < sliceEnd) ending = lane.search->takeTurn();
    if (&lane == &planned_ && lane.search->shortfall()) throw RanAheadTooFar{};
    charge(lane, lane.answers->size() > answersBefore);
    return ending;
  }

  /// Once the answers of the leading compiled code are overdue, all lanes get the same share.
  void charge(RaceLane& lane, bool gaveAnswer) {
    const std::uint64_t steps = runtime_.stepsSpent() - sliceStart_;
    const bool isOverdue = !isProved_ && sinceAnswer_ > patience_;
    std::int64_t price = 1;
    if (&lane == (planned_.isRunning() ? &planned_ : &written_)) {
      sinceAnswer_ += steps;
      if (gaveAnswer) patience_ = std::max(patience_, 2 * std::exchange(sinceAnswer_, 0));
    } else if (!isOverdue && !favoursFair_) {
      price = &lane == &fair_ ? stepsPerFairStep : stepsPerWrittenStep;
    }
    lane.due += static_cast<std::int64_t>(steps) * price;
  }

  void noteOverrun(RaceLane& lane) {
    charge(lane, false);
    reset(lane);
    // It may be caught in Scheme code that the written order never comes to.
    if (&lane == &planned_) stopTrustingPlan();
  }

  void noteEffect(RaceLane& lane) {
    reset(lane);
    if (&lane == &planned_) return dropPlan();
    if (&lane == &written_ && slowWrittenOrder()) return;
    lane.mayChangeState = true;
    lane.state = RaceLane::State::Waiting;
    if (&lane == &written_) stopAllBut(written_);
  }

  void noteFailure(RaceLane& lane) {
    if (lane.mayChangeState) throw;
    reset(lane);
    if (&lane == &planned_) return dropPlan();
    if (&lane == &written_ && slowWrittenOrder()) return;
    lane.state = RaceLane::State::Out;
    lane.failure = std::current_exception();
  }

  /// Any of the searches may be the cause. The plan goes first, and then each of the others has all
  /// the memory in its turn.
  void noteLackOfMemory(RaceLane& lane) {
    if (std::ranges::count_if(lanes(), &RaceLane::isRunning) == 1) {
      noteFailure(lane);
    } else if (planned_.isRunning()) {
      reset(lane);
      reset(planned_);
      dropPlan();
    } else {
      for (RaceLane* each : lanes()) {
        if (!each->isRunning()) continue;
        reset(*each);
        each->state = RaceLane::State::Waiting;
      }
    }
    runtime_.heap.collect();
  }

  /// Work done ahead may have met what the dialect meets later, or never. False if it did none.
  bool slowWrittenOrder() { return std::exchange(writtenTiming_, Timing::Exact) != Timing::Exact; }

  void stopTrustingPlan() {
    isProved_ = false;
    if (written_.state == RaceLane::State::Waiting) written_.state = RaceLane::State::Running;
    for (RaceLane* lane : {&written_, &fair_}) lane->due = std::min(lane->due, planned_.due);
  }

  void dropPlan() {
    planned_.state = RaceLane::State::Out;
    stopTrustingPlan();
  }

  void stopAllBut(const RaceLane& kept) {
    for (RaceLane* lane : lanes()) {
      reset(*lane);
      lane->failure = nullptr;
      if (lane != &kept) lane->state = RaceLane::State::Out;
    }
  }

  /// A `project` that took a variable for an atom may have given other answers than it would after
  /// waiting, so the searches that wait get as many steps again, and a grace. A value that was
  /// missing altogether makes that likely, and one that lacked a part does not.
  void endWithShortfall(const Ending& ending, const Shortfall& shortfall) {
    constexpr std::uint64_t graceForPart = 500'000;
    constexpr std::uint64_t graceForWhole = 30'000'000;
    written_.state = RaceLane::State::Ended;
    lastResort_ = {ending.outcome, analysis::shortfallText(shortfall.project->span)};
    endOfGrace_ = 2 * stepsSoFar() +
                  (shortfall.extent == Shortfall::Extent::Part ? graceForPart : graceForWhole);
  }

  bool isWorthWaiting() const { return isProved_ || stepsSoFar() < endOfGrace_; }

  /// Ends a lane's attempt, and keeps its answers if they are the most so far.
  void reset(RaceLane& lane) {
    if (lane.search != nullptr && (lane.mayChangeState || !lane.search->shortfall())) {
      const auto progress = [](const Answers& answers, const std::string& output) {
        return std::pair(answers.size(), output.size());
      };
      if (lane.mayChangeState || progress(*lane.answers, lane.output) > progress(answers_, output_))
        take(lane);
    }
    lane.search.reset();
    lane.answers.reset();
    lane.output.clear();
  }

  void take(RaceLane& lane) {
    answers_.swap(*lane.answers);
    output_.swap(lane.output);
  }

  Ending win(RaceLane& lane, const Ending& ending) {
    take(lane);
    releaseOutput();
    return ending;
  }

  void abandon() {
    for (RaceLane* lane : lanes()) reset(*lane);
    releaseOutput();
  }

  /// Not by `Runtime::write`, since the budget may be used up.
  void releaseOutput() {
    if (!runtime_.captures.empty()) {
      runtime_.captures.back() += output_;
    } else if (runtime_.output && !output_.empty()) {
      runtime_.output(output_);
    }
  }

  Runtime& runtime_;
  RootedValues query_;
  Answers& answers_;
  std::string output_;
  bool favoursFair_;
  std::uint64_t firstStep_;

  RaceLane planned_;
  RaceLane written_;
  RaceLane fair_;
  Timing writtenTiming_ = Timing::RunAhead;
  bool isProved_ = false;

  std::uint64_t sliceStart_ = 0;
  std::uint64_t turnEnd_ = 0;
  /// The leader's steps since its last answer, and how many make the next one overdue.
  std::uint64_t sinceAnswer_ = 0;
  std::uint64_t patience_ = 2 * startOfFairSearch;
  Ending lastResort_;
  std::uint64_t endOfGrace_ = 0;
};

}  // namespace

Ending race(Interpreter& interpreter, Value query, Answers& answers, Entrants entrants) {
  return Race(interpreter, query, answers, std::move(entrants)).run();
}

}  // namespace relata::solver
