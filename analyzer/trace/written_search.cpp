#include "trace/written_search.h"

#include <array>
#include <utility>

namespace relata::trace {

Span WrittenSearch::Place::span() const {
  const core::Expr* source = shown().task().node->goal->source;
  return source != nullptr ? source->span : Span();
}

WrittenSearch::WrittenSearch(Interpreter& interpreter, Value query)
    : Roots(interpreter.runtime.heap),
      unfolder_(interpreter, query, Unfolder::Purpose::Explaining),
      questioner_(unfolder_),
      frontier_(interpreter.runtime, false),
      next_(interpreter.runtime.heap) {
  due_ = makePlace(unfolder_.root(), Value::nil(), 0, Value::nil());
  next_.items.push_back(park());
  frontier_.add(next_);
}

void WrittenSearch::traceRoots(Heap& heap) {
  for (Value* root : {&notes_, &due_, &current_.map, &current_.goals}) heap.trace(*root);
}

Value WrittenSearch::makePlace(Task task, Value parent, std::int64_t call, Value next) {
  const core::Expr* source = task.node != nullptr ? task.node->goal->source : nullptr;
  const bool isUsers = source != nullptr && source->span && !source->span.isBundled();
  const Value shown = isUsers || parent.isNil() ? Value::nil() : Place(parent).shown().record();
  const bool isBody = parent.isNil() || Place(parent).task().node->kind == Node::Kind::Call;
  const Value caller = isBody ? parent : Place(parent).caller();
  return unfolder_.runtime.heap.object(
      Type::Vector,
      std::array{Value::native(task.node), task.slots, shown, Value::fixnum(call), next, caller});
}

Branch WrittenSearch::park() {
  Runtime& runtime = unfolder_.runtime;
  const Value goals = runtime.heap.bookkeepingPair(due_, notes_);
  return {.map = unfolder_.store.snapshot(),
          .goals = goals,
          .nextAge = runtime.nextAge,
          .clock = count_};
}

bool WrittenSearch::run(std::uint64_t mostSteps) {
  const std::uint64_t firstStep = unfolder_.runtime.stepsSpent();
  while (!frontier_.empty() && !isStopped_ &&
         unfolder_.runtime.stepsSpent() - firstStep < mostSteps) {
    current_ = frontier_.take();
    current_.question != nullptr ? questioner_.pursue(current_, next_) : follow();
    frontier_.add(next_);
  }
  unfolder_.store.leave();
  return frontier_.empty() && !isStopped_;
}

void WrittenSearch::follow() {
  constexpr int goalsAtOnce = 256;
  unfolder_.resume(current_.map, current_.nextAge);
  due_ = current_.goals.car();
  notes_ = current_.goals.cdr();
  count_ = current_.clock;
  if (current_.taken != nullptr) {
    const Place choice(due_);
    due_ = makePlace({current_.taken, choice.task().slots}, due_, choice.call(), choice.next());
  }
  for (int goals = 0; goals < goalsAtOnce; ++goals) {
    if (!step() || isStopped_) return;
  }
  next_.items.push_back(park());
}

/// False when the branch ends or divides here.
bool WrittenSearch::step() {
  unfolder_.collect();
  if (due_.isNil()) {
    ++answerCount_;
    return false;
  }
  const Node* node = Place(due_).task().node;
  std::int64_t call = Place(due_).call();
  if (node == nullptr) {
    unfolder_.runtime.spend();
    returns(call);
    due_ = Place(due_).next();
    return true;
  }
  if (node->kind == Node::Kind::Test || node->kind == Node::Kind::Commit || node->computes)
    reaches(Place(due_));
  if (node->kind == Node::Kind::Choice || node->kind == Node::Kind::Commit) {
    branchOut();
    return false;
  }
  if (node->kind == Node::Kind::Call) call = enters(Place(due_));
  if (node->kind == Node::Kind::Call && call == 0) return false;

  // With every binding on the trail, the empty map takes all of them back.
  unfolder_.store.shareAll();
  if (!unfolder_.unfold(Place(due_).task(), Unfolder::Tests::Keep)) return false;
  Value rest = Place(due_).next();
  if (node->kind == Node::Kind::Call) rest = makePlace({}, Value::nil(), call, rest);
  const std::span<const Task> parts = unfolder_.parts();
  for (auto part = parts.rbegin(); part != parts.rend(); ++part)
    rest = makePlace(*part, due_, call, rest);
  due_ = rest;
  return true;
}

void WrittenSearch::branchOut() {
  const Task choice = Place(due_).task();
  Branch branch = park();
  if (choice.node->kind == Node::Kind::Commit) {
    branch.question = questioner_.pose(choice, branch.map);
    branch.nextAge = unfolder_.runtime.nextAge;
    return next_.items.push_back(std::move(branch));
  }
  for (const Node& clause : choice.node->parts) {
    unfolder_.runtime.spend();
    branch.taken = &clause;
    next_.items.push_back(branch);
  }
}

}  // namespace relata::trace
