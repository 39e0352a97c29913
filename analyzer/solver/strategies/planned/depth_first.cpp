#include "solver/strategies/planned/depth_first.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "scheme/runtime/override.h"
#include "solver/logic/reify.h"

namespace relata::solver {
namespace {

/// A turn ends after so many calls and failures, each of which costs so many steps.
constexpr std::int64_t movesPerTurn = 4096;
constexpr std::int64_t stepsPerMove = 2;

}  // namespace

DepthFirstSearch::DepthFirstSearch(Interpreter& interpreter, GoalCompiler& compiler, Value query,
                                   Answers& answers)
    : StepRunner(interpreter, compiler),
      Roots(interpreter.runtime.heap),
      answers_(answers),
      code_(runtime_) {
  const CompiledRelation& relation = compiler.relationOf(*query.asObject()[0].asNative<GoalForm>());
  suspend(enterGoal(query), relation.code.front().live);
}

void DepthFirstSearch::traceRoots(Heap& heap) {
  heap.trace(continuation_);
  heap.trace(saved_.from(0));
  for (ChoicePoint& point : choicePoints_) {
    heap.trace(point.continuation);
    point.heapTop = nullptr;
  }
}

std::size_t DepthFirstSearch::externalBytes() const {
  return choicePoints_.bytes() + saved_.bytes();
}

std::optional<Ending> DepthFirstSearch::takeTurn() {
  if (heap_.wantsCollection()) heap_.collect();
  // The choice points may be all that grows, and they need room to grow into.
  runtime_.budget().requireMemory(3 * externalBytes());
  const Override ahead(runtime_.runningAhead, true);
  runtime_.noteProgress();
  heap_.pin();
  updateSharing();
  if (!run(&resumption_)) return Ending{Outcome::Finished};
  if (choicePoints_.empty()) store_.keepChanges(0);
  return std::nullopt;
}

[[gnu::always_inline]] inline void DepthFirstSearch::updateSharing() {
  const Value* newestChoice = choicePoints_.empty() ? nullptr : choicePoints_.back().heapTop;
  store_.shareBelow(std::max(newestChoice, heap_.pinned(), std::less<>()));
}

[[gnu::always_inline]] inline void DepthFirstSearch::pushChoicePoint(
    const DepthFirstOperation& choice, const ClauseCode* next, Mark mark) {
  choicePoints_.push({&choice, next, continuation_, mark.trailSize, mark.heapTop});
  Value* copy = saved_.extend(choice.live.size());
  for (const Slot slot : choice.live) *copy++ = matcher_.registers[slot];
}

[[gnu::always_inline]] inline DepthFirstSearch::Mark DepthFirstSearch::mark() {
  store_.shareAll();
  return {store_.trailSize(), heap_.top()};
}

/// Null when no clause is viable.
[[gnu::noinline]] const DepthFirstOperation* DepthFirstSearch::choose(
    const DepthFirstOperation& now) {
  const GoalInstruction& choice = *now.source;
  runtime_.spend(stepsOf(choice) / 2);
  const ClauseCode* const end = std::to_address(choice.clauses.end());
  const ClauseCode* const viable = firstViable(choice, choice.clauses.data());
  if (viable == end) return nullptr;
  if (const ClauseCode* next = firstViable(choice, viable + 1); next != end)
    pushChoicePoint(now, next, mark());
  return now.entries[viable - choice.clauses.data()];
}

/// Goes back to the newest choice point, and gives its next alternative.
[[gnu::always_inline]] inline const DepthFirstOperation* DepthFirstSearch::backtrack() {
  ChoicePoint& point = choicePoints_.back();
  const DepthFirstOperation& choice = *point.choice;
  store_.undo(point.trailSize);
  heap_.rewind(point.heapTop);
  const Value* copy = saved_.end() - choice.live.size();
  for (const Slot slot : choice.live) matcher_.registers[slot] = *copy++;
  continuation_ = point.continuation;
  const DepthFirstOperation* alternative = choice.other;
  if (point.next != nullptr) {
    const std::span<const ClauseCode> clauses = choice.source->clauses;
    alternative = choice.entries[point.next - clauses.data()];
    point.next = firstViable(*choice.source, point.next + 1);
    if (point.next != std::to_address(clauses.end())) {
      store_.shareAll();
      return alternative;
    }
  }
  choicePoints_.pop();
  saved_.drop(choice.live.size());
  updateSharing();
  return alternative;
}

[[gnu::always_inline]] inline bool DepthFirstSearch::unify(Value a, Value b) {
  a = Store::walkInPlace(a);
  b = Store::walkInPlace(b);
  if (a == b) return true;
  if (a.isVariable() && !b.mayHoldVariables()) return store_.bindAlone(a, b);
  if (b.isVariable() && !a.mayHoldVariables()) return store_.bindAlone(b, a);
  return store_.unifyWalked(a, b, store_.checksOccurs()) && store_.propagate();
}

// As in the Scheme interpreter, each operation ends in a jump of its own to the next one's handler.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define REGISTER(field) registers[now->field]
#define GO_TO(operation) \
  now = (operation);     \
  goto* handlers[static_cast<std::size_t>(now->kind)]
#define NEXT GO_TO(now + 1)
#define NEXT_IF(holds)     \
  if (!(holds)) goto Fail; \
  NEXT
#define CALCULATE(operation)                                                              \
  if (!applyToFixnums(FixnumOperation::operation, REGISTER(b), REGISTER(c), REGISTER(a))) \
      [[unlikely]] {                                                                      \
    applyPrimitive(*now->source);                                                         \
  }
#define LABEL_OF(name) &&name,
// NOLINTEND(bugprone-macro-parentheses)

bool DepthFirstSearch::run(const DepthFirstOperation* now) {
  static const void* const handlers[] = {RELATA_DEPTH_FIRST_KINDS(LABEL_OF)};
  Heap& heap = heap_;
  Value* registers = matcher_.registers;
  std::int64_t moves = movesPerTurn;
  // The `Try` whose `Save` has not come yet.
  const DepthFirstOperation* trying = nullptr;
  GO_TO(now);

  // clang-format off
NewVariable:
  REGISTER(a) = runtime_.newVariable();
  NEXT;
Move:
  REGISTER(a) = REGISTER(b);
  NEXT;
Cons:
  REGISTER(a) = heap.cons(REGISTER(b), REGISTER(c));
  NEXT;
Unify:
  NEXT_IF(unify(REGISTER(a), REGISTER(b)));
UnifyAtom: {
  const Value term = Store::walkInPlace(REGISTER(a));
  NEXT_IF(term.isVariable() ? store_.bindAlone(term, now->atom) : term == now->atom);
}
Split: {
  const Value term = Store::walkInPlace(REGISTER(a));
  if (term.isPair()) {
    REGISTER(b) = term.car();
    REGISTER(c) = term.cdr();
    NEXT;
  }
  if (!term.isVariable() || !matcher_.bindToPair(term, *now->pattern) || !store_.propagate()) goto Fail;
  GO_TO(now->target);
}
UnifyCons: {
  const Value term = Store::walkInPlace(REGISTER(a));
  const Value head = REGISTER(b);
  if (term.isPair()) {
    REGISTER(c) = term.cdr();
    NEXT_IF(unify(head, term.car()));
  }
  if (!term.isVariable()) goto Fail;
  const Value pair = heap.cons(head, REGISTER(c) = runtime_.newVariable());
  if (store_.checksOccurs() && store_.wouldBeCyclic(term, head)) goto Fail;
  NEXT_IF(store_.bindAlone(term, pair));
}

Resolve: {
  const Value term = REGISTER(a) = Store::walkInPlace(REGISTER(b));
  if (!term.isFixnum() && (term.mayHoldVariables() || term == Value::absent())) [[unlikely]] {
    resolve(*now->source);
  }
  NEXT;
}
Add:      CALCULATE(Add);      NEXT;
Subtract: CALCULATE(Subtract); NEXT;
Absolute: CALCULATE(Absolute); NEXT;
Equal:
  CALCULATE(Equal);
  if (REGISTER(a).isTrue()) { GO_TO(now->other); }
  GO_TO(now->target);
Less:
  CALCULATE(Less);
  if (REGISTER(a).isTrue()) { GO_TO(now->other); }
  GO_TO(now->target);

Switch: {
  const Value term = Store::walkInPlace(REGISTER(a));
  if (term.isPair()) {
    REGISTER(b) = term.car();
    REGISTER(c) = term.cdr();
    GO_TO(now->target);
  }
  GO_TO(term == now->atom ? now->other : now + 1);
}
Try:
  trying = now;
  tried_ = mark();
  GO_TO(now->target);
Guard:
  if (matcher_.rejects(now->source->clauses.back())) { GO_TO(now->target); }
  NEXT;
Save:
  if (trying != nullptr) pushChoicePoint(*std::exchange(trying, nullptr), nullptr, tried_);
  NEXT;
Choose:
  now = choose(*now);
  if (now == nullptr) goto Fail;
  GO_TO(now);

Jump:
  GO_TO(now->target);
JumpIfFalse:
  if (REGISTER(a).isTrue()) { NEXT; }
  GO_TO(now->target);
Fail: {
  if (trying != nullptr) {
    store_.undo(tried_.trailSize);
    heap.rewind(tried_.heapTop);
    updateSharing();
    GO_TO(std::exchange(trying, nullptr)->other);
  }
  if (choicePoints_.empty()) return !endTurn(moves);
  const DepthFirstOperation* const choice = choicePoints_.back().choice;
  now = backtrack();
  if (--moves > 0) [[likely]] { GO_TO(now); }
  suspend(now, choice->live);
  return endTurn(moves);
}
Continue:
  continuation_ = saveFrame(now, now->live);
  NEXT;
Call: {
  const Value first = REGISTER(a), second = REGISTER(b), third = REGISTER(c);
  registers[3] = REGISTER(d);
  registers[0] = first;
  registers[1] = second;
  registers[2] = third;
  if (--moves > 0) [[likely]] { GO_TO(now->target); }
  suspend(now->target, now->source->goal->callee->code.front().live);
  return endTurn(moves);
}
CallValue: {
  const Value goal = REGISTER(a);
  now = enterGoal(goal);
  registers = matcher_.registers;
  if (--moves > 0) [[likely]] { GO_TO(now); }
  suspend(now, compiler_.relationOf(*goal.asObject()[0].asNative<GoalForm>()).code.front().live);
  return endTurn(moves);
}
Return:
  GO_TO(restoreFrame<DepthFirstOperation>(continuation_)->target);
Answer:
  deliver(REGISTER(a));
  return endTurn(moves);

Global:
  registers[now->source->slot] = interpreter_.global(now->source->count);
  NEXT;
Primitive:
  applyPrimitive(*now->source);
  NEXT;
Evaluate:
  evaluate(*now->source);
  updateSharing();
  NEXT;
Test:
  NEXT_IF(test(*now->source));
  // clang-format on
}

#undef REGISTER
#undef GO_TO
#undef NEXT
#undef NEXT_IF
#undef CALCULATE
#undef LABEL_OF

/// Charges for the moves that were made, and gives true.
bool DepthFirstSearch::endTurn(std::int64_t movesLeft) {
  runtime_.spend(stepsPerMove * (movesPerTurn - movesLeft));
  return true;
}

/// Overwrites the registers, and may move them.
const DepthFirstOperation* DepthFirstSearch::enterGoal(Value goal) {
  if (!goal.is(Type::Goal)) raiseNotAGoal(runtime_, goal);
  const DepthFirstOperation* entry =
      code_.entryOf(compiler_.relationOf(*goal.asObject()[0].asNative<GoalForm>()));
  const Values constants = code_.constants();
  if (bank_.size() != constants.size() + code_.registerCount()) {
    bank_.assign(constants.rbegin(), constants.rend());
    bank_.resize(constants.size() + code_.registerCount(), Value::nil());
    matcher_.registers = bank_.data() + constants.size();
  }
  std::ranges::copy(goal.asObject().values().subspan(1), matcher_.registers);
  return entry;
}

void DepthFirstSearch::suspend(const DepthFirstOperation* next, std::span<const Slot> live) {
  suspension_.target = next;
  suspension_.live = live;
  continuation_ = saveFrame(&suspension_, live);
  resumption_.kind = DepthFirstOperation::Kind::Return;
}

void DepthFirstSearch::deliver(Value term) {
  answers_.add(reify(runtime_, store_, term));
  resumption_.kind = DepthFirstOperation::Kind::Fail;
}

}  // namespace relata::solver
