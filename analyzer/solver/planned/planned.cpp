#include "solver/planned/planned.h"

#include <cstdint>
#include <optional>

#include "solver/ednf/fair_search.h"
#include "solver/planned/specialiser.h"
#include "solver/runtime/override.h"
#include "solver/search/interleaving.h"

namespace relata::solver {
namespace {

/// Compiled code that is not proved to end has this head start, and then this many steps for each
/// step of the fair search.
constexpr std::uint64_t headStart = 20'000;
constexpr std::uint64_t compiledShare = 2;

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
  Conjunction conjunction_;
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
  if (!hazardsOf(interpreter_, goal).fixOrder()) {
    try {
      return runCompiled(query, root, answers);
    } catch (const RanAheadTooFar&) {
    } catch (const Fault&) {
    } catch (const BudgetExhausted& exhausted) {
      if (exhausted.cause() != BudgetExhausted::Cause::Memory) throw;
    }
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
  Specialiser specialiser(interpreter_, *plans_, query, goal.values.front());
  Interleaving compiled(interpreter_, specialiser.compiler(), !answers.limit());
  compiled.start(goal.values.front());
  std::optional<Rival> rival;
  const std::uint64_t firstStep = runtime_.stepsSpent();
  std::uint64_t rivalSteps = 0;
  while (!answers.areEnough()) {
    const std::uint64_t now = runtime_.stepsSpent();
    if (specialiser.isProved() || now - firstStep < headStart + (compiledShare + 1) * rivalSteps) {
      const Override ahead(runtime_.runningAhead, true);
      runtime_.noteProgress();
      const auto [kind, value] = compiled.takeTurn();
      if (kind == Stream::Kind::End) return {Outcome::Finished};
      if (kind == Stream::Kind::Result) answers.add(value.car());
      continue;
    }
    if (!rival) rival.emplace(interpreter_, goal.values.front(), answers);
    rival->search.takeTurn();
    if (rival->search.isOver()) return rival->finish();
    rivalSteps += runtime_.stepsSpent() - now;
  }
  return {Outcome::Limit};
}

}  // namespace relata::solver
