// The part of the interpreter for calls from C++, continuations and exception handlers.
//
// Each call from C++ is a *level* of the stack, which starts with three slots: the dynamic state
// at its start, the frames that have been moved to the heap, and a return address that leads to
// `Underflow`. Capturing a continuation moves the level's frames to the heap, one object each, and
// they come back one at a time as they are returned to. So no frame is copied twice by captures.
//
// A continuation is (frames, level). A frame in the heap is (older frames, return address,
// slots...). Both have the type `Continuation`.

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "scheme/interpreter/instruction.h"
#include "scheme/interpreter/interpreter.h"
#include "scheme/runtime/dynamic_state.h"

namespace relata::scheme {
namespace {

constexpr Word slotsBelowFirstFrame = 3;
constexpr Word underflowCode[] = {slotsBelowFirstFrame, static_cast<Word>(Op::Underflow)};
constexpr const Word* underflowEntry = &underflowCode[1];
/// A continuation of one top-level form can be called from a later one, and then ends that one.
constexpr std::int64_t outermostLevelId = 0;

}  // namespace

/// Leaves the levels above the one of `continuation`.
struct Interpreter::Escape {
  Value continuation;
  Value result;
};

class Interpreter::Level {
 public:
  explicit Level(Interpreter& interpreter)
      : outer(interpreter.level_),
        id(outer == nullptr ? outermostLevelId
                            : static_cast<std::int64_t>(++interpreter.levelsStarted_)),
        base(interpreter.top_),
        interpreter_(interpreter),
        code_(interpreter.position_.code),
        frame_(interpreter.indexOf(interpreter.position_.frame)) {
    interpreter.level_ = this;
    interpreter.stack_[base] = interpreter.runtime.dynamicState.values[0];
  }
  ~Level() {
    interpreter_.level_ = outer;
    interpreter_.top_ = base;
    interpreter_.position_ = {code_, interpreter_.stack_.data() + frame_};
    interpreter_.runtime.dynamicState.values[0] = stateAtStart();
    if (!interpreter_.runtime.isTimerOutside()) interpreter_.runtime.stopTimer();
  }
  Level(const Level&) = delete;
  Level& operator=(const Level&) = delete;

  Value stateAtStart() const { return interpreter_.stack_[base]; }
  Value& framesInHeap() const { return interpreter_.stack_[base + 1]; }

  Level* const outer;
  const std::int64_t id;
  const std::size_t base;

 private:
  Interpreter& interpreter_;
  const Word* code_;
  std::size_t frame_;
};

/// Empties the innermost level's stack.
Value* Interpreter::firstFrame() {
  Value* frame = stack_.data() + level_->base + slotsBelowFirstFrame;
  frame[-1] = returnAddressOf(underflowEntry);
  position_ = {nullptr, frame};
  return frame;
}

Value Interpreter::call(Value procedure, Values arguments) {
  runtime.requireStack();
  reserve(stack_.data() + top_, slotsBelowFirstFrame + 2 + arguments.size());
  Level level(*this);
  level.framesInHeap() = Value::nil();
  Value* frame = firstFrame();
  frame[0] = procedure;
  std::ranges::copy(arguments, frame + 1);
  std::size_t count = arguments.size();
  for (std::optional<Escape> escape;;) {
    try {
      return dispatch(escape ? resume(escape->continuation, escape->result)
                             : enter(position_.frame, count));
    } catch (Fault& fault) {
      locateInStack(fault);
      if (!callsHandler(fault)) {
        unwind();
        throw;
      }
      escape.reset();
      count = 1;
    } catch (const Escape& thrown) {
      if (thrown.continuation.asObject()[1].asFixnum() != level.id) throw;
      escape = thrown;
    }
  }
}

/// In the callers of `frame`, so that a deep recursion holds only what it will use.
void Interpreter::clearDeadRegisters(Value* frame) {
  for (const Word* next = nullptr; (next = codeAt(frame[-1])) != underflowEntry;) {
    const Word slots = next[-1] - 1;
    frame -= next[-1];
    for (Word dead = next[-2]; dead != 0; dead &= dead - 1) {
      const auto slot = static_cast<Word>(std::countr_zero(dead));
      if (slot >= slots) break;
      frame[slot] = Value::nil();
    }
  }
}

void Interpreter::locateInStack(Fault& fault) const {
  if (fault.carriesObject && runtime.raised.values[0] == handled_ && !fault.ending.span)
    fault.ending = handledEnding_;
  locate(fault, compiler.sourceOf(position_.code));
  for (const Value* frame = position_.frame; !fault.ending.span;) {
    const Word* next = codeAt(frame[-1]);
    if (next == underflowEntry) break;
    locate(fault, compiler.sourceOf(next - 1));
    frame -= next[-1];
  }
  for (Value frames = level_->framesInHeap(); !frames.isNil() && !fault.ending.span;
       frames = frames.asObject()[0]) {
    locate(fault, compiler.sourceOf(codeAt(frames.asObject()[1]) - 1));
  }
}

/// Sets up a call of the current handler, if it belongs to this level. The handler of an error
/// never returns, so the call replaces all the level's frames.
bool Interpreter::callsHandler(Fault& fault) {
  const Value handler = dynamicValue(runtime, Dynamic::Handler);
  if (fault.ending.outcome != Outcome::Error || handler.isNil() ||
      handler == partOfState(level_->stateAtStart(), Dynamic::Handler)) {
    return false;
  }
  if (fault.carriesObject) {
    handled_ = runtime.raised.values[0];
  } else {
    const std::array fields = {makeString(runtime.heap, fault.ending.detail), Value::nil(),
                               Value::boolean(false), makeSymbol("system")};
    handled_ = runtime.heap.object(Type::Condition, fields);
  }
  runtime.heap.pin();
  handledEnding_ = std::move(fault.ending);
  level_->framesInHeap() = Value::nil();
  Value* frame = firstFrame();
  frame[0] = handler;
  frame[1] = handled_;
  return true;
}

/// Calls the `after` thunk of each `dynamic-wind` that a fault leaves along with the level.
void Interpreter::unwind() {
  level_->framesInHeap() = Value::nil();
  top_ = indexOf(firstFrame());
  const RootedValues raised(runtime.heap, runtime.raised.values);
  for (;;) {
    const Value winders = dynamicValue(runtime, Dynamic::Winders);
    if (!winders.isPair() || !winders.car().isPair() ||
        winders == partOfState(level_->stateAtStart(), Dynamic::Winders)) {
      break;
    }
    setDynamicValue(runtime, Dynamic::Winders, winders.cdr());
    call(winders.car().cdr());
  }
  runtime.raised.values = raised.values;
}

/// The continuation of the call in `frame`. Afterwards the level's stack is free.
Value Interpreter::capture(Value* frame) {
  Heap& heap = runtime.heap;
  Value newest = Value::nil();
  Value* link = &newest;
  for (const Word* next = nullptr; (next = codeAt(frame[-1])) != underflowEntry;) {
    const std::size_t slots = next[-1] - 1;
    runtime.spend(static_cast<std::int64_t>(slots / 8));
    *link = heap.object(Type::Continuation, 2 + slots);
    link = link->asObject().fields();
    link[1] = frame[-1];
    frame -= next[-1];
    std::copy_n(frame, slots, link + 2);
  }
  *link = level_->framesInHeap();
  level_->framesInHeap() = newest;
  return heap.object(Type::Continuation, std::array{newest, Value::fixnum(level_->id)});
}

Interpreter::Position Interpreter::resume(Value continuation, Value result) {
  const std::int64_t id = continuation.asObject()[1].asFixnum();
  if (id == level_->id) {
    level_->framesInHeap() = continuation.asObject()[0];
    return returning(firstFrame(), result);
  }
  for (const Level* level = level_; level != nullptr; level = level->outer) {
    if (level->id != id) continue;
    runtime.beginEffect();
    throw Escape{continuation, result};
  }
  raiseUnsupported("going back into a goal or a test through a continuation");
}

/// The level's first frame has returned. Gives no code when the level has no more frames.
Interpreter::Position Interpreter::underflow() {
  const Value frames = level_->framesInHeap();
  if (frames.isNil()) return {};
  const Value result = stack_[level_->base + slotsBelowFirstFrame - 1];
  Object& newest = frames.asObject();
  level_->framesInHeap() = newest[0];
  // The stack never shrinks, so it has room for a frame that once stood here or higher.
  Value* frame = firstFrame();
  *std::copy(newest.fields() + 2, newest.fields() + newest.length(), frame) = result;
  return {codeAt(newest[1]), frame};
}

/// Tells the timer's handler of a computation that has been abandoned, and so cannot go on.
Interpreter::Position Interpreter::interruptQuery() {
  runtime.stopTimer();
  level_->framesInHeap() = Value::nil();
  Value* frame = firstFrame();
  frame[0] = timerHandler_;
  frame[1] = Value::boolean(false);
  return enter(frame, 1);
}

}  // namespace relata::scheme
