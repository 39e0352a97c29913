#include "solver/unfolding/conjunction.h"

#include <algorithm>
#include <cstring>
#include <tuple>
#include <utility>

#include "solver/logic/reify.h"

namespace relata::solver {
namespace {

/// A pick is one tick of a branch's clock, unless the goal may go on being the best for ever.
constexpr std::uint32_t ticksOfDoubtfulPick = 16;
/// How long goals are picked on their merits before the oldest one has a turn. The gap then grows,
/// since each such turn multiplies a search that was going well.
constexpr std::uint32_t ticksBeforeOldest = 12 * ticksOfDoubtfulPick;

}  // namespace

ConjunctionSolver::ConjunctionSolver(Interpreter& interpreter, Value query,
                                     Unfolder::Purpose purpose)
    : Roots(interpreter.runtime.heap),
      unfolder(interpreter, query, purpose),
      runtime_(interpreter.runtime),
      questioner_(unfolder),
      firstStep_(runtime_.stepsSpent()) {}

void ConjunctionSolver::traceRoots(Heap& heap) {
  heap.trace(current_.map);
  heap.trace(current_.goals);
  for (Pending& goal : goals_) heap.trace(goal.task.slots);
  for (Pending& goal : unseen_) heap.trace(goal.task.slots);
}

std::size_t ConjunctionSolver::externalBytes() const {
  return (goals_.capacity() + unseen_.capacity()) * sizeof(Pending);
}

Branch ConjunctionSolver::first() {
  unfolder.resume(BindingMap::empty, runtime_.nextAge);
  current_ = {.alarm = ticksBeforeOldest};
  goals_ = {{unfolder.root()}};
  return park();
}

/// The goals are kept as a vector of their slots, followed by a string of their bytes.
Branch ConjunctionSolver::park() {
  Heap& heap = runtime_.heap;
  runtime_.spend(static_cast<std::int64_t>(goals_.size()));
  const Value bytes = heap.object(Type::String, goals_.size() * sizeof(Pending));
  if (!goals_.empty())
    std::memcpy(bytes.asObject().bytes(), goals_.data(), goals_.size() * sizeof(Pending));
  Branch parked = current_;
  parked.goals = heap.object(Type::Vector, goals_.size() + 1);
  Value* field = parked.goals.asObject().fields();
  for (const Pending& goal : goals_) *field++ = goal.task.slots;
  *field = bytes;
  parked.map = unfolder.store.snapshot();
  parked.nextAge = runtime_.nextAge;
  return parked;
}

bool ConjunctionSolver::isSimple(const Branch& branch) {
  return branch.goals.asObject().length() == 1;
}

void ConjunctionSolver::resume(Branch branch) {
  current_ = std::move(branch);
  unfolder.resume(current_.map, current_.nextAge);
  const Values saved = current_.goals.asObject().values();
  unseen_.clear();
  goals_.resize(saved.size() - 1);
  const char* bytes = saved.back().asObject().bytes();
  for (std::size_t at = 0; at < goals_.size(); ++at) {
    std::memcpy(static_cast<void*>(&goals_[at]), bytes + at * sizeof(Pending), sizeof(Pending));
    goals_[at].task.slots = saved[at];
  }
  if (const Node* clause = std::exchange(current_.taken, nullptr)) {
    Pending& choice = goals_[current_.at];
    choice = {{clause, choice.task.slots}, current_.clock};
  }
}

std::vector<Task> ConjunctionSolver::goals() const {
  std::vector<Task> tasks;
  tasks.reserve(goals_.size() + unseen_.size());
  for (const Pending& goal : goals_) tasks.push_back(goal.task);
  for (auto goal = unseen_.rbegin(); goal != unseen_.rend(); ++goal) tasks.push_back(goal->task);
  return tasks;
}

/// The goals that can take part: those before the first barrier, or that alone if it is first.
std::size_t ConjunctionSolver::activeCount() const {
  const auto barrier =
      std::ranges::find_if(goals_, [](const Pending& goal) { return goal.task.node->isBarrier; });
  return std::clamp<std::size_t>(static_cast<std::size_t>(barrier - goals_.begin()),
                                 goals_.empty() ? 0 : 1, goals_.size());
}

std::size_t ConjunctionSolver::releaseCalls() {
  std::size_t count = 0;
  for (Pending& goal : std::span(goals_).first(activeCount())) {
    goal.isReleased = goal.task.node->kind == Node::Kind::Call;
    count += goal.isReleased ? 1 : 0;
  }
  return count;
}

ConjunctionSolver::State ConjunctionSolver::advance(Pace pace, Branches& next) {
  pace_ = pace;
  if (current_.question != nullptr) {
    questioner_.pursue(current_, next);
    return State::Replaced;
  }
  Move move = reduce();
  if (move == Move::Stays && goals_.empty()) return State::Simple;
  if (move == Move::Stays) {
    const std::optional<std::size_t> picked = pick();
    if (!picked) {
      move = force();
    } else if (goals_[*picked].task.node->kind != Node::Kind::Call) {
      split(*picked, next);
      return State::Replaced;
    } else if (pace == Pace::ByRounds) {
      return State::Normal;
    } else {
      goals_[*picked].isReleased = true;
      move = Move::Moves;
    }
  }
  if (move == Move::Moves) next.items.push_back(park());
  return State::Replaced;
}

/// The choice or the call to go on with. Guided goals are finished one by one, the narrowest first,
/// and the others take turns.
std::optional<std::size_t> ConjunctionSolver::pick() {
  const bool takesOldest = pace_ == Pace::Lazy && current_.clock >= current_.alarm;
  if (takesOldest) {
    current_.alarm = 2 * current_.clock + ticksBeforeOldest;
    releaseWaiting();
  }
  const auto rankOf = [&](const Pending& goal) -> std::tuple<int, std::uint32_t, std::uint32_t> {
    const bool isCall = goal.task.node->kind == Node::Kind::Call;
    if (pace_ == Pace::ByRounds) return {isCall ? 1 : 0, 0, 0};
    if (goal.guide == Guide::None || isCall || takesOldest) return {0, goal.birth, goal.viable};
    return {-static_cast<int>(goal.guide), goal.viable, ~goal.birth};
  };
  std::optional<std::size_t> best;
  for (std::size_t at = 0, end = activeCount(); at < end; ++at) {
    const Pending& goal = goals_[at];
    if (goal.task.node->kind == Node::Kind::Scope || goal.isStuck) continue;
    if (!best || rankOf(goal) < rankOf(goals_[*best])) best = at;
  }
  if (!best || pace_ == Pace::ByRounds) return best;
  const Pending& picked = goals_[*best];
  const bool isDoubtful = picked.guide == Guide::Partial && picked.task.node->holdsCalls;
  current_.clock += isDoubtful ? ticksOfDoubtfulPick : 1;
  return best;
}

void ConjunctionSolver::split(std::size_t at, Branches& next) {
  const Task choice = goals_[at].task;
  Branch branch = park();
  branch.at = static_cast<std::uint32_t>(at);
  if (choice.node->kind == Node::Kind::Commit) {
    branch.question = questioner_.pose(choice, branch.map);
    branch.nextAge = runtime_.nextAge;
    return next.items.push_back(std::move(branch));
  }
  const Node& node = *choice.node;
  const Values slots = choice.slots.asObject().values();
  for (std::size_t number = 0;
       (number = unfolder.firstCandidate(node, slots, number)) < node.parts.size(); ++number) {
    const Node& clause = node.parts[number];
    if (pace_ == Pace::Lazy && !unfolder.mayHold(clause, choice.slots)) continue;
    branch.taken = &clause;
    next.items.push_back(branch);
  }
}

/// Only Scheme code is left. It runs with what values there are, as it would in the user's own
/// Scheme, and if that goes wrong for want of a value, the branch is incomplete.
ConjunctionSolver::Move ConjunctionSolver::force() {
  for (const bool wantsComplete : {false, true}) {
    for (std::size_t at = 0; at < activeCount(); ++at) {
      const bool isComplete = current_.forced == nullptr && isReady(goals_[at].task);
      if (isComplete != wantsComplete) continue;
      if (const Move move = forceAt(at, isComplete); move != Move::Stays) return move;
    }
  }
  dropIncomplete();
  return Move::Fails;
}

ConjunctionSolver::Move ConjunctionSolver::forceAt(std::size_t at, bool isComplete) {
  const Node* unready = isReady(goals_[at].task) ? nullptr : goals_[at].task.node;
  const auto place = static_cast<std::ptrdiff_t>(at);
  unseen_ = {goals_[at]};
  try {
    if (unfoldNext() == Move::Fails) return Move::Fails;
  } catch (const Fault& fault) {
    if (isComplete || fault.ending.outcome != Outcome::Error) throw;
    unseen_.clear();
    return Move::Stays;
  }
  if (current_.forced == nullptr) current_.forced = unready;
  goals_.insert(goals_.erase(goals_.begin() + place), unseen_.rbegin(), unseen_.rend());
  unseen_.clear();
  return Move::Moves;
}

std::vector<analysis::WaitingProject> ConjunctionSolver::waitingAmong(
    const std::vector<Task>& tasks) {
  std::vector<analysis::WaitingProject> waiting;
  const auto add = [&](const Node& node, const Task* task) {
    std::vector<Symbol> names;
    for (const ProjectUse& use : node.uses) {
      if (task == nullptr || !unfolder.isGround(use, task->slots)) names.push_back(use.name->name);
    }
    if (!names.empty()) waiting.push_back({node.goal->source->span, std::move(names)});
  };
  for (const Task& task : tasks) add(*task.node, &task);
  if (waiting.empty()) add(*current_.forced, nullptr);
  return waiting;
}

void ConjunctionSolver::dropIncomplete() {
  if (incompleteCount_++ == 0) firstIncomplete_ = waitingAmong(goals());
  if (dropped) dropped(goals(), nullptr);
}

void ConjunctionSolver::emit(Answers& answers) {
  answers.add(reify(runtime_, unfolder.store, unfolder.target()));
}

Ending ConjunctionSolver::ending(const Answers& answers) const {
  Ending ending{answers.areEnough() ? Outcome::Limit : Outcome::Finished};
  if (incompleteCount_ > 0)
    ending.detail =
        analysis::incompleteText(incompleteCount_, answers.size() > 0, firstIncomplete_);
  return ending;
}

}  // namespace relata::solver
