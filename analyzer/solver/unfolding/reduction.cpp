// The half of `ConjunctionSolver` that runs the goals which need no choice.

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "scheme/runtime/override.h"
#include "solver/search/reachable.h"
#include "solver/unfolding/conjunction.h"

namespace relata::solver {
namespace {

/// Past these depths a call waits its turn among the choices, in case it never ends.
constexpr std::uint16_t deepestUnfolding = 8192;
constexpr std::uint8_t deepestBlindUnfolding = 16;
/// How long Scheme code may run at its first try, while other goals may yet rule it out.
constexpr std::uint64_t stepsOfFirstTry = 100'000;

}  // namespace

/// `Stays` once nothing more can move, and `Moves` when it is time for another branch.
ConjunctionSolver::Move ConjunctionSolver::reduce() {
  std::size_t fuel = 4096 + 4 * goals_.size();
  for (bool moved = true; std::exchange(moved, false);) {
    unseen_.assign(goals_.rbegin(), goals_.rend());
    goals_.clear();
    while (!unseen_.empty() && fuel > 0) {
      unfolder.collect();
      const bool isBarrier = unseen_.back().task.node->isBarrier;
      const Move move = isBarrier && !goals_.empty() ? Move::Stays : reduceNext();
      if (move == Move::Fails) return move;
      if (move == Move::Moves) {
        moved = true;
        --fuel;
      } else if (isBarrier) {
        break;
      } else {
        goals_.push_back(unseen_.back());
        unseen_.pop_back();
      }
    }
    goals_.insert(goals_.end(), unseen_.rbegin(), unseen_.rend());
    unseen_.clear();
    runtime_.spend(static_cast<std::int64_t>(goals_.size()));
    if (fuel == 0) return Move::Moves;
  }
  return Move::Stays;
}

ConjunctionSolver::Move ConjunctionSolver::reduceNext() {
  const Pending& next = unseen_.back();
  const Node& node = *next.task.node;
  if (next.isStuck || node.kind == Node::Kind::Commit) return Move::Stays;
  if (node.kind == Node::Kind::Choice) return pace_ == Pace::Lazy ? reduceChoice() : Move::Stays;
  if (node.kind == Node::Kind::Call ? isPaused(next) : !next.isReleased && !isReady(next.task))
    return Move::Stays;
  if (node.kind == Node::Kind::Test && dropped && !unfolder.mayHold(node, next.task.slots)) {
    dropped(goals(), &next.task);
    return Move::Fails;
  }
  const bool mayGoWrong = node.computes || node.goal->kind == GoalTree::Kind::CallValue;
  if (!mayGoWrong) return unfoldNext();
  return node.isBarrier && node.computes ? Move::Stays : unfoldEarly();
}

bool ConjunctionSolver::isPaused(const Pending& call) const {
  return !call.isReleased && (pace_ == Pace::ByRounds || call.depth >= deepestUnfolding ||
                              call.blindDepth >= deepestBlindUnfolding);
}

bool ConjunctionSolver::isReady(const Task& task) {
  return std::ranges::all_of(
      task.node->uses, [&](const ProjectUse& use) { return unfolder.isGround(use, task.slots); });
}

ConjunctionSolver::Move ConjunctionSolver::reduceChoice() {
  Pending& choice = unseen_.back();
  const std::uint32_t digest = digestOf(choice.task);
  if (choice.viable > 0 && choice.digest == digest) return Move::Stays;
  choice.digest = digest;
  choice.viable = 0;
  const Node* survivor = nullptr;
  bool holdsCalls = false;
  const Node& node = *choice.task.node;
  const Values slots = choice.task.slots.asObject().values();
  for (std::size_t at = 0; (at = unfolder.firstCandidate(node, slots, at)) < node.parts.size();
       ++at) {
    const Node& clause = node.parts[at];
    if (!unfolder.mayHold(clause, choice.task.slots)) continue;
    holdsCalls = holdsCalls || clause.holdsCalls;
    if (clause.holdsCalls) choice.guide = std::max(choice.guide, unfolder.guide());
    survivor = &clause;
    ++choice.viable;
  }
  if (!holdsCalls || choice.viable < choice.task.node->parts.size())
    choice.guide = std::max(choice.guide, Guide::Partial);
  if (choice.viable != 1) return choice.viable == 0 ? Move::Fails : Move::Stays;
  choice.task.node = survivor;
  choice.viable = 0;
  return Move::Moves;
}

/// Changes when the top of an input is bound or constrained. What lies deeper is seen at the latest
/// when the choice is picked.
std::uint32_t ConjunctionSolver::digestOf(const Task& choice) {
  std::uint64_t digest = 0;
  const auto add = [&](Value term) {
    term = unfolder.store.walk(term);
    std::uint64_t part = term.tag();
    if (term.isVariable()) {
      const bool isConstrained = term.asVariable().content != Value::unbound();
      part = term.asVariable().age() << 4U | (isConstrained ? 8U : 0U);
    }
    digest = (digest + part + 1) * 0x9E3779B97F4A7C15ULL;
    return term;
  };
  for (const Slot slot : choice.node->inputs) {
    if (const Value term = add(choice.slots.asObject()[slot]); term.tag() == Value::PairTag) {
      add(term.car());
      add(term.cdr());
    }
  }
  runtime_.spend(static_cast<std::int64_t>(choice.node->inputs.size()));
  return static_cast<std::uint32_t>(digest >> 32U);
}

/// Scheme code that another goal may be there to guard against must not end the query yet.
ConjunctionSolver::Move ConjunctionSolver::unfoldEarly() {
  const Pending goal = unseen_.back();
  const bool isUnready = goal.isReleased && !isReady(goal.task);
  const std::uint64_t start = runtime_.stepsSpent();
  const std::uint64_t steps = stepsOfFirstTry + (goal.isReleased ? (start - firstStep_) / 4 : 0);
  try {
    const Override ahead(runtime_.runningAhead, true);
    const Override deadline(runtime_.deadline, unfolder.purpose() == Unfolder::Purpose::Solving
                                                   ? std::min(runtime_.deadline, start + steps)
                                                   : runtime_.deadline);
    runtime_.noteProgress();
    const Move move = unfoldNext();
    if (isUnready && current_.forced == nullptr) current_.forced = goal.task.node;
    return move;
  } catch (const Fault&) {
  } catch (const RanAheadTooFar&) {
  }
  wastedSteps_ += runtime_.stepsSpent() - start;
  unseen_.back().isStuck = true;
  return Move::Stays;
}

/// The other goals may never end without the result of Scheme code that waits for them. So code
/// that took long gets a longer try, and a `project` stops waiting for what nothing can bind.
void ConjunctionSolver::releaseWaiting() {
  const bool canAffordTries = 2 * wastedSteps_ < runtime_.stepsSpent() - firstStep_;
  for (std::size_t at = 0, end = activeCount(); at < end; ++at) {
    Pending& goal = goals_[at];
    if (goal.task.node->kind != Node::Kind::Scope) continue;
    if (!(goal.isStuck ? canAffordTries : waitsInVain(at))) continue;
    goal.isStuck = false;
    goal.isReleased = true;
  }
}

/// Whether no other goal that can take part holds any of the variables that a goal waits for.
bool ConjunctionSolver::waitsInVain(std::size_t at) {
  const auto walk = [&](Value variable) { return unfolder.store.walk(variable); };
  const Task& waiting = goals_[at].task;
  std::vector<Value> used;
  used.reserve(waiting.node->uses.size());
  for (const ProjectUse& use : waiting.node->uses)
    used.push_back(unfolder.valueOf(use.step->terms.front(), waiting.slots));
  std::unordered_set<std::uint64_t> awaited;
  for (const Value variable : reachableVariables(runtime_, std::move(used), walk))
    awaited.insert(variable.bits());

  std::vector<Value> held;
  for (std::size_t other = 0, end = activeCount(); other < end; ++other) {
    if (other == at) continue;
    const Task& task = goals_[other].task;
    for (const Slot slot : task.node->inputs) held.push_back(task.slots.asObject()[slot]);
  }
  return std::ranges::none_of(reachableVariables(runtime_, std::move(held), walk),
                              [&](Value variable) { return awaited.contains(variable.bits()); });
}

ConjunctionSolver::Move ConjunctionSolver::unfoldNext() {
  const auto tests = pace_ == Pace::Lazy ? Unfolder::Tests::Run : Unfolder::Tests::Keep;
  if (!unfolder.unfold(unseen_.back().task, tests)) return Move::Fails;
  const Pending whole = unseen_.back();
  unseen_.pop_back();
  Pending part{.task = {}, .birth = current_.clock, .guide = unfolder.guide()};
  if (!whole.isReleased) {
    const bool isCall = whole.task.node->kind == Node::Kind::Call;
    part.depth = whole.depth + (isCall ? 1 : 0);
    part.blindDepth = part.guide != Guide::None ? 0 : whole.blindDepth + (isCall ? 1 : 0);
    if (whole.task.node->computes) part.guide = std::max(part.guide, whole.guide);
  }
  const std::span<const Task> parts = unfolder.parts();
  for (auto task = parts.rbegin(); task != parts.rend(); ++task) {
    part.task = *task;
    unseen_.push_back(part);
  }
  return Move::Moves;
}

}  // namespace relata::solver
