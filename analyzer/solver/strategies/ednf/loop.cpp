#include "solver/strategies/ednf/loop.h"

#include <algorithm>
#include <utility>

#include "solver/strategies/race/race.h"
#include "solver/unfolding/fair_search.h"

namespace relata::solver {
namespace {

/// Replacing all calls at once squares the size of the form with each round, so after some rounds
/// the loop goes on lazily.
class NormalFormSearch final : public Entrant {
 public:
  NormalFormSearch(Interpreter& interpreter, Value query, Answers& answers)
      : answers_(answers),
        conjunction_(interpreter, query, Unfolder::Purpose::Solving),
        loop_(conjunction_, mostConjunctions) {}

  std::optional<Ending> takeTurn() override {
    if (lazy_) return lazy_->takeTurn();
    if (answers_.areEnough() || ++rounds_ > mostRounds || !runRound())
      lazy_.emplace(conjunction_, answers_, &loop_.form());
    conjunction_.unfolder.store.leave();
    return std::nullopt;
  }

 private:
  // Replacing all calls at once can square the size of the form in each round.
  static constexpr std::size_t mostConjunctions = 32;
  static constexpr int mostRounds = 32;

  /// Whether another can follow.
  bool runRound() {
    const bool isDeveloped = loop_.develop();
    while (!answers_.areEnough() && loop_.emitSimple(answers_)) {
    }
    return isDeveloped && loop_.releaseCalls() > 0;
  }

  Answers& answers_;
  ConjunctionSolver conjunction_;
  NormalFormLoop loop_;
  int rounds_ = 0;
  std::optional<FairSearch> lazy_;
};

}  // namespace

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
  const auto start = [&](Value goal, Answers& own) {
    return std::make_unique<NormalFormSearch>(interpreter, goal, own);
  };
  return race(interpreter, query, answers, {.fair = start, .favoursFair = true});
}

}  // namespace relata::solver
