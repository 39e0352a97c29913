#include "solver/search/explorer.h"

#include <utility>

#include "solver/compile/goal_lowering.h"
#include "solver/logic/reify.h"

namespace relata::solver {
namespace {

/// With its fuel gone, a branch that has no choice to make still goes this far, since parking it
/// would cost more than the calls do.
constexpr std::int64_t callsAfterFuel = 64;

}  // namespace

Explorer::Explorer(Interpreter& interpreter, GoalCompiler& compiler, Scheduler& scheduler)
    : StepRunner(interpreter, compiler),
      Roots(interpreter.runtime.heap),
      scheduler_(scheduler),
      turns_(turnsOf(runtime_.program.dialect)),
      coverage_(runtime_.newVariable()) {}

void Explorer::traceRoots(Heap& heap) {
  heap.trace(coverage_);
  heap.trace(continuation_);
  heap.trace(saved_.from(0));
  for (ChoicePoint& point : choicePoints_) {
    heap.trace(point.continuation);
    heap.trace(point.map);
    point.heapTop = nullptr;
  }
}

std::size_t Explorer::externalBytes() const {
  return choicePoints_.bytes() + saved_.bytes() + contexts_.bytes();
}

Value Explorer::firstBranch(Value query) { return saveBranch(enterGoal(query), BindingMap::empty); }

Value Explorer::firstBranch(const CompiledRelation& relation, Values arguments, Value map) {
  return saveBranch(enter(relation, arguments), map);
}

Value Explorer::saveBranch(const GoalInstruction* next, Value map) {
  const Value branch = saveFrame(next, next->live, 2);
  const std::span<Value> extra = branch.asObject().values().last(2);
  extra[0] = map;
  extra[1] = Value::fixnum(static_cast<std::int64_t>(runtime_.nextAge));
  return branch;
}

Stream Explorer::explore(Value branch, std::int64_t fuel) {
  const Values extra = branch.asObject().values().last(2);
  heap_.pin();
  store_.resume(extra[0]);
  // With side effects, a variable can escape its branch, so no age may be used twice.
  if (compiler_.timing() != Timing::Exact)
    runtime_.nextAge = static_cast<std::uint64_t>(extra[1].asFixnum());
  next_ = restoreFrame<GoalInstruction>(branch);
  delay_ = joins_ = 0;
  fuel_ = fuel;
  Stream stream = runBranch();
  while (unwind(stream)) stream = runBranch();
  store_.leave();
  continuation_ = Value::nil();
  heap_.rewind(nullptr);
  return stream;
}

Stream Explorer::runBranch() {
  const GoalInstruction* current = next_;
  try {
    return runInstructions(current);
  } catch (Fault& fault) {
    if (current->goal != nullptr) locate(fault, current->goal->source);
    throw;
  }
}

/// Runs until the branch fails, answers or is parked.
Stream Explorer::runInstructions(const GoalInstruction*& current) {
  using enum GoalInstruction::Op;
  for (const GoalInstruction* next = next_;;) {
    const GoalInstruction& now = *next++;
    Value* const registers = matcher_.registers;
    delay_ += now.suspensions;
    joins_ += now.joins;
    switch (now.op) {
      case Build:
        registers[now.slot] = matcher_.build(now.operands[0]);
        break;
      case Resolve:
        resolve(now);
        break;
      case Global:
        registers[now.slot] = interpreter_.global(now.count);
        break;
      case Primitive:
        if (const GoalInstruction* after = calculate(&now); after != &now) {
          next = after;
        } else {
          current = &now;
          applyPrimitive(now);
        }
        break;
      case Evaluate:
        current = &now;
        evaluate(now);
        updateSharing();
        break;
      case ReserveAges:
        registers[now.slot] = Value::fixnum(static_cast<std::int64_t>(runtime_.nextAge));
        runtime_.nextAge += now.count;
        break;
      case Match:
        if (!matcher_.match(now.operands[0], registers[now.slot]) || !store_.propagate()) return {};
        break;
      case MatchMore:
        if (!matcher_.match(now.operands[0], registers[now.slot])) return {};
        break;
      case UnifyChecked:
      case Constrain:
      case CountCall:
        if (!test(now)) return {};
        break;
      case Cover:
        store_.setNote(coverage_, heap_.bookkeepingPair(Value::native(now.goal->clause),
                                                        store_.note(coverage_)));
        break;
      case Fail:
        return {};
      case Pause:
        return park(next);
      case Jump:
        next = now.target;
        break;
      case JumpIfFalse:
        if (!matcher_.build(now.operands[0]).isTrue()) next = now.target;
        break;
      case JoinFairly:
        pushContext(Context::Kind::FairJoin, Turns::AtAnswersToo);
        break;
      case Yield:
        // An answer that meets its join with no choice in between leaves no trace of either.
        if (joins_ > 0) {
          --joins_;
        } else {
          pushContext(Context::Kind::Follows, turns_);
        }
        break;
      case Choose: {
        Stream stopped;
        next = choose(now, stopped);
        if (next == nullptr) return stopped;
        break;
      }
      case Commit:
        pushChoicePoint(now);
        pushContext(Context::Kind::Test, turns_);
        committedOnce_ = committedOnce_ || now.goal->once;
        break;
      case Call:
      case TailCall:
        next = call(now);
        if (--fuel_ < -callsAfterFuel) return park(next);
        break;
      case CallValue:
      case TailCallValue:
        current = &now;
        next = callValue(now);
        if (--fuel_ < -callsAfterFuel) return park(next);
        break;
      case Return:
        runtime_.spend();
        next = restoreFrame<GoalInstruction>(continuation_);
        break;
      case Answer:
        return deliver(now);
    }
  }
}

/// Runs instructions from `first` on for as long as their shortcuts apply, and gives the next.
[[gnu::always_inline]] inline const GoalInstruction* Explorer::calculate(
    const GoalInstruction* first) {
  Value* const registers = matcher_.registers;
  const auto valueOf = [&](const Pattern& operand) {
    return operand.kind == Pattern::Kind::Register ? registers[operand.slot] : operand.constant;
  };
  const GoalInstruction* now = first;
  while (now->shortcut != FixnumOperation::None) {
    if (!applyToFixnums(now->shortcut, valueOf(now->operands.front()),
                        valueOf(now->operands.back()), registers[now->slot]))
      break;
    ++now;
    if (now->suspensions != 0 || now->joins != 0) break;
  }
  return now;
}

[[gnu::always_inline]] inline const GoalInstruction* Explorer::call(const GoalInstruction& now) {
  runtime_.spend();
  Value* argument = idleBank_;
  for (const Pattern& operand : now.operands) *argument++ = matcher_.build(operand);
  if (now.op == GoalInstruction::Op::Call) continuation_ = saveFrame(&now + 1, (&now + 1)->live);
  std::swap(matcher_.registers, idleBank_);
  return now.goal->callee->code.data();
}

const GoalInstruction* Explorer::callValue(const GoalInstruction& now) {
  runtime_.spend();
  const Value goal = matcher_.build(now.operands[0]);
  if (!goal.is(Type::Goal)) raiseNotAGoal(runtime_, goal);
  if (now.op == GoalInstruction::Op::CallValue)
    continuation_ = saveFrame(&now + 1, (&now + 1)->live);
  return enterGoal(goal);
}

/// Overwrites the registers.
const GoalInstruction* Explorer::enterGoal(Value goal) {
  return enter(compiler_.relationOf(*goal.asObject()[0].asNative<GoalForm>()),
               goal.asObject().values().subspan(1));
}

const GoalInstruction* Explorer::enter(const CompiledRelation& relation, Values arguments) {
  if (const std::size_t count = compiler_.registerCount() + 1; banks_.size() < 2 * count) {
    banks_.resize(2 * count, Value::nil());
    matcher_.registers = banks_.data();
    idleBank_ = banks_.data() + count;
  }
  std::ranges::copy(arguments, matcher_.registers);
  return relation.code.data();
}

Stream Explorer::deliver(const GoalInstruction& now) {
  const std::uint64_t firstStep = runtime_.stepsSpent();
  gaveMap_ = now.operands.empty();
  const Value answer =
      gaveMap_ ? store_.snapshot() : reify(runtime_, store_, matcher_.build(now.operands[0]));
  // Large answers use up fuel too, or an endless run of them would hold back the first ones.
  constexpr std::uint64_t stepsPerFuel = 16;
  fuel_ -= static_cast<std::int64_t>((runtime_.stepsSpent() - firstStep) / stepsPerFuel);
  const Value result = heap_.bookkeepingPair(answer, store_.note(coverage_));
  heap_.pin();
  return scheduler_.answer(scheduler_.result(result));
}

}  // namespace relata::solver
