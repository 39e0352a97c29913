// The half of `ConjunctionSolver` that runs the goals which need no choice.

#include <algorithm>
#include <utility>

#include "solver/runtime/override.h"
#include "solver/unfolding/conjunction.h"

namespace relata::solver {
namespace {

/// Past these depths a call waits its turn among the choices, in case it never ends.
constexpr std::uint16_t deepestUnfolding = 8192;
constexpr std::uint8_t deepestBlindUnfolding = 16;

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
  if (node.kind == Node::Kind::Call ? isPaused(next) : !isReady(next.task)) return Move::Stays;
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
  for (const Node& clause : choice.task.node->parts) {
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
  try {
    const Override ahead(runtime_.runningAhead, true);
    runtime_.noteProgress();
    return unfoldNext();
  } catch (const Fault&) {
  } catch (const RanAheadTooFar&) {
  }
  unseen_.back().isStuck = true;
  return Move::Stays;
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
