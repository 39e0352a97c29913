#include "solver/planned/planned.h"

#include <utility>

#include "solver/planned/specialiser.h"
#include "solver/race/compiled_search.h"
#include "solver/race/race.h"
#include "solver/unfolding/fair_search.h"

namespace relata::solver {
namespace {

class SpecialisedSearch final : private Specialiser, public CompiledSearch {
 public:
  // The dialect's turns favour short derivations, which helps only when a few answers are wanted.
  SpecialisedSearch(Interpreter& interpreter, Plans& plans, const core::Run& query, Value goal,
                    Answers& answers)
      : Specialiser(interpreter, plans, query, goal,
                    answers.limit() ? Timing::RunAhead : Timing::Free),
        CompiledSearch(interpreter, compiler(), goal, answers),
        wantsAll_(!answers.limit()) {}

  bool isProvedToEnd() const override { return isProved(); }
  /// Earlier tests only prune a search, but they change which of its answers come first.
  bool dominatesWrittenOrder() const override { return wantsAll_ && movedOnlyTests(); }

 private:
  bool wantsAll_;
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
    entrants.planned = [&](Value root, Answers& own) {
      return std::make_unique<SpecialisedSearch>(interpreter_, plans(), query, root, own);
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
