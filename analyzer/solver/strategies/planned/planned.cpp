#include "solver/strategies/planned/planned.h"

#include <utility>

#include "solver/strategies/planned/depth_first.h"
#include "solver/strategies/planned/specialiser.h"
#include "solver/strategies/race/compiled_search.h"
#include "solver/strategies/race/race.h"
#include "solver/unfolding/fair_search.h"

namespace relata::solver {
namespace {

/// The fair search of a whole query, in a race.
class FairEntrant final : public Entrant {
 public:
  FairEntrant(Interpreter& interpreter, Value query, Answers& answers)
      : conjunction_(interpreter, query, Unfolder::Purpose::Solving),
        search_(conjunction_, answers) {}

  std::optional<Ending> takeTurn() override { return search_.takeTurn(); }

 private:
  ConjunctionSolver conjunction_;
  FairSearch search_;
};

/// A `Search` of specialised code.
template <class Search, Timing timing>
class Specialised final : private Specialiser, public Search {
 public:
  Specialised(Interpreter& interpreter, Plans& plans, const core::Run& query, Value goal,
              Answers& answers)
      : Specialiser(interpreter, plans, query, goal, timing),
        Search(interpreter, compiler(), goal, answers) {}

  bool isProvedToEnd() const override { return isProved(); }
  /// Earlier tests only prune a search, but they change which of its answers come first.
  bool dominatesWrittenOrder() const override { return timing == Timing::Free && movedOnlyTests(); }
};

}  // namespace

PlannedSearch::PlannedSearch(Interpreter& interpreter)
    : interpreter_(interpreter), runtime_(interpreter.runtime) {}

PlannedSearch::~PlannedSearch() = default;

Ending PlannedSearch::run(const core::Run& query, Value goal, Answers& answers) {
  Entrants entrants{.fair = [&](Value root, Answers& own) {
    return std::make_unique<FairEntrant>(interpreter_, root, own);
  }};
  if (!effectsOfQuery(runtime_, goal).fixOrder()) {
    entrants.planned = [&](Value root, Answers& own) -> std::unique_ptr<Entrant> {
      // The dialect's turns favour short derivations, which helps only when a few answers are
      // wanted.
      if (own.limit()) {
        return std::make_unique<Specialised<CompiledSearch, Timing::RunAhead>>(
            interpreter_, plans(), query, root, own);
      }
      return std::make_unique<Specialised<DepthFirstSearch, Timing::Free>>(interpreter_, plans(),
                                                                           query, root, own);
    };
  }
  return race(interpreter_, goal, answers, std::move(entrants));
}

Plans& PlannedSearch::plans() {
  if (plans_ == nullptr) {
    Allowance share = runtime_.budget().allowance();
    share.time /= 4;
    Budget budget(share);
    plans_ = std::make_unique<Plans>(runtime_.program, budget);
  }
  return *plans_;
}

}  // namespace relata::solver
