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
    : Roots(interpreter.runtime.heap),
      interpreter_(interpreter),
      runtime_(interpreter.runtime),
      heap_(runtime_.heap),
      compiler_(compiler),
      scheduler_(scheduler),
      store_(runtime_),
      matcher_(runtime_, store_),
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
  const Value branch = saveFrame(next, 2);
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
  next_ = restoreFrame(branch);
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
      case Resolve: {
        const Value term = store_.walk(matcher_.build(now.operands[0]));
        registers[now.slot] = term.isPair() ? store_.resolve(term) : term;
        if (now.count != 0 && registers[now.slot].mayHoldVariables()) noteShortfall(now, term);
        break;
      }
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
        next = restoreFrame(continuation_);
        break;
      case Answer:
        return deliver(now);
    }
  }
}

/// The goals of two terms that are left whole to the store.
inline bool Explorer::test(const GoalInstruction& now) {
  using enum GoalInstruction::Op;
  const Value a = matcher_.build(now.operands[0]);
  const Value b = now.operands.size() > 1 ? matcher_.build(now.operands[1]) : a;
  if (now.op == Constrain) return store_.impose(*now.goal->constraint, a, b);
  return now.op == UnifyChecked ? store_.unifyChecked(a, b) : countCall(a, b);
}

void Explorer::noteShortfall(const GoalInstruction& now, Value term) {
  using enum Shortfall::Extent;
  if (shortfall_.extent != Whole) shortfall_ = {term.isVariable() ? Whole : Part, now.goal->source};
}

bool Explorer::countCall(Value most, Value counter) {
  if (!most.isFixnum()) raiseWrongType(runtime_, "lambda-limited", "a whole number", most);
  if (!store_.walk(counter).isVariable())
    raiseWrongType(runtime_, "lambda-limited", "a counter", counter);
  const Value calls = store_.note(counter);
  if (calls.isFixnum() && calls.asFixnum() >= most.asFixnum()) return false;
  store_.setNote(counter, Value::fixnum(calls.isFixnum() ? calls.asFixnum() + 1 : 1));
  return true;
}

[[gnu::always_inline]] inline Values Explorer::buildArguments(const GoalInstruction& now) {
  arguments_.clear();
  Value* argument = arguments_.extend(now.operands.size());
  for (const Pattern& operand : now.operands) *argument++ = matcher_.build(operand);
  return arguments_.from(0);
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
    const Value result = applyToFixnums(now->shortcut, valueOf(now->operands.front()),
                                        valueOf(now->operands.back()));
    if (result == Value::absent()) break;
    registers[now->slot] = result;
    ++now;
    if (now->suspensions != 0 || now->joins != 0) break;
  }
  return now;
}

void Explorer::applyPrimitive(const GoalInstruction& now) {
  const PrimitiveEntry& entry = *now.goal->primitive;
  matcher_.registers[now.slot] = entry.function({runtime_, *entry.primitive, buildArguments(now)});
}

void Explorer::evaluate(const GoalInstruction& now) {
  const Values captured = buildArguments(now);
  const GoalInstruction* next = &now + 1;
  matcher_.registers[now.slot] = Value::unspecified();
  continuation_ = saveFrame(next, 0);
  const std::uint64_t queries = runtime_.queriesStarted;
  const Value result = interpreter_.callThunk(*now.goal->thunk, captured);
  restoreFrame(continuation_);
  matcher_.registers[now.slot] = result;
  if (queries != runtime_.queriesStarted) store_.reclaim();
  updateSharing();
}

[[gnu::always_inline]] inline const GoalInstruction* Explorer::call(const GoalInstruction& now) {
  runtime_.spend();
  Value* argument = idleBank_;
  for (const Pattern& operand : now.operands) *argument++ = matcher_.build(operand);
  if (now.op == GoalInstruction::Op::Call) continuation_ = saveFrame(&now + 1, 0);
  std::swap(matcher_.registers, idleBank_);
  return now.goal->callee->code.data();
}

const GoalInstruction* Explorer::callValue(const GoalInstruction& now) {
  runtime_.spend();
  const Value goal = matcher_.build(now.operands[0]);
  if (!goal.is(Type::Goal)) raiseNotAGoal(runtime_, goal);
  if (now.op == GoalInstruction::Op::CallValue) continuation_ = saveFrame(&now + 1, 0);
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

Value Explorer::saveFrame(const GoalInstruction* next, std::size_t extraFields) {
  const Value frame = heap_.object(Type::Frame, 2 + next->live.size() + extraFields);
  Value* field = frame.asObject().fields();
  *field++ = Value::native(next);
  *field++ = continuation_;
  for (const Slot slot : next->live) *field++ = matcher_.registers[slot];
  return frame;
}

const GoalInstruction* Explorer::restoreFrame(Value frame) {
  const Value* field = frame.asObject().fields();
  const auto* next = (*field++).asNative<const GoalInstruction>();
  continuation_ = *field++;
  for (const Slot slot : next->live) matcher_.registers[slot] = *field++;
  return next;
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
