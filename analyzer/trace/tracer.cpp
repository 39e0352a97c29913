// The half of the tracer that runs the goals of one branch.

#include "trace/tracer.h"

#include <algorithm>
#include <utility>

namespace relata::trace {

Tracer::Tracer(SiteRunner& runner, History history, Value map)
    : Roots(runner.runtime.heap),
      runner_(runner),
      keepsHistory_(history == History::Kept),
      nestsLeft_(traitsOf(runner.runtime.program.dialect).nestsLeft) {
  const Site root = runner.root();
  activations_.push_back({.site = root, .body = root.relation, .holders = 1});
  front_ = makeCell(
      {.branch = {.goal = root.goal, .activation = hold(0), .slots = root.slots, .map = map}});
}

void Tracer::traceRoots(Heap& heap) {
  const auto traceBranch = [&](BranchState& branch) {
    for (Value* root : {&branch.slots, &branch.history, &branch.map}) heap.trace(*root);
  };
  traceBranch(branch_);
  for (StreamCell& cell : cells_) traceBranch(cell.branch);
  for (Activation& each : activations_) heap.trace(each.site.slots);
}

Tracer::Stop Tracer::advance(std::uint64_t mostGoals) {
  while (branch_.goal != nullptr || resumeFront()) {
    if (goalsRun_ >= mostGoals) return Stop::Pause;
    runner_.runtime.spend();
    runner_.unfolder.collect();
    const Move move = step();
    if (move == Move::Fails) stopBranch(noStream);
    if (move == Move::Holds && passAnswer()) return Stop::Answer;
  }
  return Stop::End;
}

Tracer::Move Tracer::step() {
  using enum GoalTree::Kind;
  const GoalTree& goal = *branch_.goal;
  switch (goal.kind) {
    case Declare:
    case Build:
    case Resolve:
    case Global:
    case Primitive:
    case Evaluate:
      runSteps({&goal, 1});
      return Move::Holds;
    case Cover:
    case Answer:
      return Move::Holds;
    case Fail:
    case Unify:
    case UnifyChecked:
    case Constrain:
    case CountCall:
      return isRun() ? runTest() : Move::Holds;
    case Suspend: {
      static const GoalTree success;
      goTo(success);
      suspend();
      return Move::Continues;
    }
    case All:
      return runAll();
    case Any:
      return branch_.index > 0 || isRun() ? runAny() : Move::Holds;
    case Commit:
      return branch_.index > 0 || isRun() ? runCommit() : Move::Holds;
    case Branch:
      goTo(goal.goals[runner_.valueOf(goal.terms.front(), site()).isTrue() ? 0 : 1]);
      return Move::Continues;
    case Call:
    case CallValue:
      return isRun() ? runCall() : Move::Holds;
  }
  return Move::Fails;
}

bool Tracer::isRun() {
  ++goalsRun_;
  return reaches(site());
}

void Tracer::goTo(const GoalTree& goal) {
  branch_.goal = &goal;
  branch_.index = 0;
}

void Tracer::runSteps(std::span<const GoalTree> steps) {
  if (std::ranges::any_of(steps, isHostStep)) computes();
  branch_.slots = runner_.runSteps(site(), steps);
}

Tracer::Move Tracer::runTest() {
  if (branch_.goal->kind == GoalTree::Kind::CountCall) computes();
  record(TraceEntry::Kind::Test, site());
  if (runner_.test(site())) return Move::Holds;
  fails(site());
  return Move::Fails;
}

Tracer::Move Tracer::runAll() {
  const GoalTree& all = *branch_.goal;
  const std::span<const GoalTree> rest = std::span(all.goals).subspan(branch_.index);
  if (rest.empty()) return Move::Holds;
  if (rest.front().kind == GoalTree::Kind::Suspend) {
    ++branch_.index;
    suspend();
    return Move::Continues;
  }
  const bool startsProject =
      all.source != nullptr && all.source->kind == core::Kind::Project &&
      branch_.index == (all.goals.front().kind == GoalTree::Kind::Suspend ? 1U : 0U);
  if (startsProject) {
    if (!isRun()) return Move::Holds;
    computes();
    record(TraceEntry::Kind::Project, site());
  }
  const std::span<const GoalTree> steps(rest.begin(), std::ranges::find_if_not(rest, isStep));
  if (steps.empty()) {
    bindParts(all, branch_.index + 1, branch_.activation);
    goTo(rest.front());
  } else {
    runSteps(steps);
    branch_.index += static_cast<std::uint32_t>(steps.size());
  }
  return Move::Continues;
}

Tracer::Move Tracer::runAny() {
  const GoalTree& any = *branch_.goal;
  if (any.goals.empty()) return Move::Fails;
  if (branch_.index + 1 < any.goals.size()) {
    BranchState later = saveBranch();
    ++later.index;
    const Id second = makeCell({.branch = later});
    path_.push_back(makeCell({StreamCell::Kind::Merge, any.turns, noStream, second}));
  }
  enter(Activation::Kind::Clause, activation().body);
  goTo(any.goals[branch_.index]);
  return Move::Continues;
}

/// Each clause of a committed choice is the alternative of the one before.
const GoalTree& Tracer::commitAt(const GoalTree& choice, std::uint32_t index) {
  const GoalTree* commit = &choice;
  for (; index > 0; --index) commit = &commit->goals[2];
  return *commit;
}

Tracer::Move Tracer::runCommit() {
  computes();
  const BranchState atChoice = saveBranch();
  enter(Activation::Kind::Clause, activation().body);
  path_.push_back(makeCell(
      {.kind = StreamCell::Kind::Commit, .second = hold(branch_.activation), .branch = atChoice}));
  ++openQuestions_;
  goTo(commitAt(*atChoice.goal, atChoice.index).goals[0]);
  return Move::Continues;
}

Tracer::Move Tracer::runCall() {
  const Site body = runner_.enter(site());
  enter(Activation::Kind::Call, body.relation);
  if (!admits()) return Move::Fails;
  branch_.slots = body.slots;
  goTo(*body.goal);
  return Move::Continues;
}

void Tracer::record(TraceEntry::Kind kind, Site at, std::uint32_t index) {
  if (!keepsHistory_) return;
  branch_.history =
      extendHistory(runner_.runtime.heap, branch_.history, {kind, at, index, activation().depth});
}

/// The new activation takes over the branch's hold on its parent.
void Tracer::enter(Activation::Kind kind, const CompiledRelation* body) {
  record(kind == Activation::Kind::Call ? TraceEntry::Kind::Call : TraceEntry::Kind::Clause, site(),
         branch_.index);
  Activation entered{.kind = kind,
                     .site = site(),
                     .body = body,
                     .clauseIndex = branch_.index,
                     .parent = branch_.activation,
                     .shown = activation().shown,
                     .depth = activation().depth + 1,
                     .serial = ++lastSerial_,
                     .tag = activation().tag,
                     .holders = 1};
  if (freeActivations_.empty()) {
    freeActivations_.push_back(static_cast<Id>(activations_.size()));
    activations_.emplace_back();
  }
  branch_.activation = freeActivations_.back();
  freeActivations_.pop_back();
  if (entered.site.isUsers()) entered.shown = branch_.activation;
  enters(activations_[branch_.activation] = entered);
}

void Tracer::leaveUpTo(Id outer) {
  while (branch_.activation != outer) {
    runner_.runtime.spend();
    Activation& left = activations_[branch_.activation];
    left.hasAnswer = true;
    succeeds(left);
    branch_.slots = left.site.slots;
    release(std::exchange(branch_.activation, hold(left.parent)));
  }
}

Tracer::Id Tracer::hold(Id activation) {
  ++activations_[activation].holders;
  return activation;
}

void Tracer::release(Id activation, bool isCut) {
  while (--activations_[activation].holders == 0) {
    if (!isCut) ends(activations_[activation]);
    freeActivations_.push_back(activation);
    activation = std::exchange(activations_[activation], {}).parent;
  }
}

}  // namespace relata::trace
