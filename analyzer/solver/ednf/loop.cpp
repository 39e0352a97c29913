#include "solver/ednf/loop.h"

#include <algorithm>
#include <utility>

#include "solver/unfolding/fair_search.h"

namespace relata::solver {

NormalFormLoop::NormalFormLoop(ConjunctionSolver& conjunction, std::size_t mostConjunctions)
    : conjunction_(conjunction),
      mostConjunctions_(mostConjunctions),
      form_(conjunction.unfolder.runtime.heap) {
  form_.items.push_back(conjunction.first());
}

bool NormalFormLoop::develop() {
  constexpr std::size_t attemptsPerConjunction = 32;
  Heap& heap = conjunction_.unfolder.runtime.heap;
  Branches open(heap);
  Branches next(heap);
  open.appendReversed(form_);
  for (std::size_t fuel = attemptsPerConjunction * mostConjunctions_;
       fuel > 0 && !open.items.empty() && form_.items.size() < mostConjunctions_; --fuel) {
    conjunction_.resume(open.takeLast());
    if (conjunction_.advance(ConjunctionSolver::Pace::ByRounds, next) !=
        ConjunctionSolver::State::Replaced)
      form_.items.push_back(conjunction_.park());
    open.appendReversed(next);
  }
  const bool isDeveloped = open.items.empty();
  form_.appendReversed(open);
  return isDeveloped;
}

bool NormalFormLoop::emitSimple(Answers& answers) {
  const auto simple = std::ranges::find_if(form_.items, ConjunctionSolver::isSimple);
  if (simple == form_.items.end()) return false;
  conjunction_.resume(*simple);
  form_.items.erase(simple);
  conjunction_.emit(answers);
  return true;
}

std::size_t NormalFormLoop::releaseCalls() {
  std::size_t count = 0;
  for (Branch& branch : form_.items) {
    conjunction_.resume(branch);
    count += conjunction_.releaseCalls();
    branch = conjunction_.park();
  }
  return count;
}

Ending solveByNormalForm(Interpreter& interpreter, Value query, Answers& answers) {
  // Replacing all calls at once squares the size of the form with each round, so past these the
  // loop goes on lazily.
  constexpr std::size_t mostConjunctions = 32;
  constexpr int mostRounds = 32;
  ConjunctionSolver conjunction(interpreter, query, Unfolder::Purpose::Solving);
  NormalFormLoop loop(conjunction, mostConjunctions);
  for (int round = 0; round < mostRounds && !answers.areEnough(); ++round) {
    const bool isDeveloped = loop.develop();
    while (!answers.areEnough() && loop.emitSimple(answers)) {
    }
    if (!isDeveloped || loop.releaseCalls() == 0) break;
  }
  return FairSearch(conjunction, answers, &loop.form()).finish();
}

}  // namespace relata::solver
