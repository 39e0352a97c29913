#include "solver/planned/depth_first.h"

#include <algorithm>
#include <array>
#include <memory>

#include "solver/logic/reify.h"
#include "solver/runtime/override.h"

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
    const DepthFirstOperation& choice, const ClauseCode* next) {
  choicePoints_.push(
      {&choice, next, continuation_, store_.trailSize(), heap_.top(), saved_.size()});
  store_.shareAll();
}

[[gnu::always_inline]] inline void DepthFirstSearch::saveRegisters(std::span<const Slot> live) {
  Value* copy = saved_.extend(live.size());
  for (const Slot slot : live) *copy++ = matcher_.registers[slot];
}

/// Null when no clause is viable.
[[gnu::always_inline]] inline const DepthFirstOperation* DepthFirstSearch::choose(
    const DepthFirstOperation& now) {
  const GoalInstruction& choice = *now.source;
  runtime_.spend(stepsOf(choice) / 2);
  const ClauseCode* const end = std::to_address(choice.clauses.end());
  const ClauseCode* const viable = firstViable(choice, choice.clauses.data());
  if (viable == end) return nullptr;
  if (const ClauseCode* next = firstViable(choice, viable + 1); next != end) {
    pushChoicePoint(now, next);
    saveRegisters(now.live);
  }
  return now.entries[viable - choice.clauses.data()];
}

/// Goes back to the newest choice point, and gives its next alternative.
[[gnu::always_inline]] inline const DepthFirstOperation* DepthFirstSearch::backtrack() {
  ChoicePoint& point = choicePoints_.back();
  const DepthFirstOperation& choice = *point.choice;
  store_.undo(point.trailSize);
  heap_.rewind(point.heapTop);
  if (saved_.size() != point.savedStart) {
    const Value* copy = &saved_[point.savedStart];
    for (const Slot slot : choice.live) matcher_.registers[slot] = *copy++;
  }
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
  saved_.truncate(choicePoints_.pop().savedStart);
  updateSharing();
  return alternative;
}

[[gnu::always_inline]] inline bool DepthFirstSearch::unifyCons(const DepthFirstOperation& now,
                                                               Value* registers) {
  const Value term = store_.walk(registers[now.a]);
  const Value head = registers[now.b];
  if (term.isPair()) {
    registers[now.c] = term.cdr();
    return store_.unify(head, term.car());
  }
  if (!term.isVariable()) return false;
  const Value pair = heap_.cons(head, registers[now.c] = runtime_.newVariable());
  if (store_.checksOccurs() && store_.wouldBeCyclic(term, head)) return false;
  store_.bind(term, pair);
  return store_.propagate();
}

[[gnu::always_inline]] inline void DepthFirstSearch::calculate(FixnumOperation operation,
                                                               const DepthFirstOperation& now,
                                                               Value* registers) {
  const Value result = applyToFixnums(operation, registers[now.b], registers[now.c]);
  if (result != Value::absent()) [[likely]] {
    registers[now.a] = result;
  } else {
    applyPrimitive(*now.source);
  }
}

// A case that holds goes on with `continue`, and one that fails with `break`.
// NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size)
bool DepthFirstSearch::run(const DepthFirstOperation* first) {
  using enum DepthFirstOperation::Kind;
  Value* registers = matcher_.registers;
  std::int64_t moves = movesPerTurn;
  const auto endTurn = [&] {
    runtime_.spend(stepsPerMove * (movesPerTurn - moves));
    return true;
  };
  for (const DepthFirstOperation* next = first;;) {
    const DepthFirstOperation& now = *next++;
    switch (now.kind) {
      case NewVariable:
        registers[now.a] = runtime_.newVariable();
        continue;
      case Move:
        registers[now.a] = registers[now.b];
        continue;
      case Cons:
        registers[now.a] = heap_.cons(registers[now.b], registers[now.c]);
        continue;
      case Unify:
        if (store_.unify(registers[now.a], registers[now.b])) continue;
        break;
      case UnifyAtom:
        if (matcher_.matchAtom(now.atom, store_.walk(registers[now.a])) && store_.propagate())
          continue;
        break;
      case Split: {
        const Value term = store_.walk(registers[now.a]);
        if (term.isPair()) {
          registers[now.b] = term.car();
          registers[now.c] = term.cdr();
          continue;
        }
        next = now.target;
        if (term.isVariable() && matcher_.bindToPair(term, *now.pattern) && store_.propagate())
          continue;
        break;
      }
      case UnifyCons:
        if (unifyCons(now, registers)) continue;
        break;
      case Resolve: {
        const Value term = registers[now.a] = store_.walk(registers[now.b]);
        if (term.mayHoldVariables() || term == Value::absent()) resolve(*now.source);
        continue;
      }
      case Add:
        calculate(FixnumOperation::Add, now, registers);
        continue;
      case Subtract:
        calculate(FixnumOperation::Subtract, now, registers);
        continue;
      case Absolute:
        calculate(FixnumOperation::Absolute, now, registers);
        continue;
      case Equal:
        calculate(FixnumOperation::Equal, now, registers);
        next = registers[now.a].isTrue() ? now.other : now.target;
        continue;
      case Less:
        calculate(FixnumOperation::Less, now, registers);
        next = registers[now.a].isTrue() ? now.other : now.target;
        continue;
      case Switch: {
        const Value term = store_.walk(registers[now.a]);
        if (term.isPair()) {
          registers[now.b] = term.car();
          registers[now.c] = term.cdr();
          next = now.target;
        } else if (term == now.atom) {
          next = now.other;
        }
        continue;
      }
      case Try:
        pushChoicePoint(now, nullptr);
        next = now.target;
        continue;
      case Save:
        saveRegisters(now.live);
        continue;
      case Choose:
        next = choose(now);
        if (next != nullptr) continue;
        break;
      case Jump:
        next = now.target;
        continue;
      case JumpIfFalse:
        if (!registers[now.a].isTrue()) next = now.target;
        continue;
      case Fail:
        break;
      case Continue:
        continuation_ = saveFrame(&now, now.live);
        continue;
      case Call: {
        const std::array arguments = {registers[now.a], registers[now.b], registers[now.c],
                                      registers[now.d]};
        registers[0] = arguments[0];
        registers[1] = arguments[1];
        registers[2] = arguments[2];
        registers[3] = arguments[3];
        next = now.target;
        if (--moves > 0) continue;
        suspend(next, now.source->goal->callee->code.front().live);
        return endTurn();
      }
      case CallValue: {
        const Value goal = registers[now.a];
        next = enterGoal(goal);
        registers = matcher_.registers;
        if (--moves > 0) continue;
        suspend(next,
                compiler_.relationOf(*goal.asObject()[0].asNative<GoalForm>()).code.front().live);
        return endTurn();
      }
      case Return:
        next = restoreFrame<DepthFirstOperation>(continuation_)->target;
        continue;
      case Answer:
        deliver(registers[now.a]);
        return endTurn();
      case Global:
        registers[now.source->slot] = interpreter_.global(now.source->count);
        continue;
      case Primitive:
        applyPrimitive(*now.source);
        continue;
      case Evaluate:
        evaluate(*now.source);
        updateSharing();
        continue;
      case Test:
        if (test(*now.source)) continue;
        break;
    }
    if (choicePoints_.empty()) return !endTurn();
    const DepthFirstOperation& choice = *choicePoints_.back().choice;
    next = backtrack();
    if (--moves > 0) continue;
    suspend(next, choice.live);
    return endTurn();
  }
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
