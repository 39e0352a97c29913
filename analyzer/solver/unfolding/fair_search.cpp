#include "solver/unfolding/fair_search.h"

namespace relata::solver {

FairSearch::FairSearch(ConjunctionSolver& conjunction, Answers& answers, Branches* open)
    : conjunction_(conjunction),
      answers_(answers),
      frontier_(conjunction.unfolder.runtime, !answers.limit()),
      next_(conjunction.unfolder.runtime.heap) {
  if (open == nullptr) next_.items.push_back(conjunction.first());
  frontier_.add(open != nullptr ? *open : next_);
}

std::optional<Ending> FairSearch::takeTurn() {
  if (isOver()) return conjunction_.ending(answers_);
  conjunction_.resume(frontier_.take());
  if (conjunction_.advance(ConjunctionSolver::Pace::Lazy, next_) ==
      ConjunctionSolver::State::Simple)
    conjunction_.emit(answers_);
  conjunction_.unfolder.store.leave();
  frontier_.add(next_);
  return std::nullopt;
}

}  // namespace relata::solver
