// The interpreter's loop. Each instruction ends in a jump of its own to the next one's handler,
// which processors predict far better than one shared `switch`. That takes the addresses of
// labels, which GCC and Clang have on every platform.

#include <algorithm>
#include <array>

#include "base/text.h"
#include "scheme/interpreter/instruction.h"
#include "scheme/interpreter/interpreter.h"
#include "scheme/runtime/dynamic_state.h"
#include "scheme/runtime/quick_cases.h"
#include "scheme/runtime/record.h"

namespace relata::scheme {
namespace {

constexpr std::size_t anyOperandCount = ~std::size_t{0};

/// Copies the registers of the operand `n a...` to `to`, which may overlap them, and gives `n`.
template <std::size_t Count>
[[gnu::always_inline]] inline std::size_t gather(Value* to, const Value* frame, const Word* operand,
                                                 std::vector<Value>& scratch) {
  if constexpr (Count == anyOperandCount) {
    const std::size_t count = operand[0];
    if (scratch.size() < count) scratch.resize(count);
    Value* const values = scratch.data();
    for (std::size_t at = 0; at < count; ++at) values[at] = frame[operand[1 + at]];
    if (to != nullptr) std::copy_n(values, count, to);
    return count;
  } else {
    [&]<std::size_t... At>(std::index_sequence<At...>) {
      [[maybe_unused]] const std::array<Value, Count> values = {frame[operand[1 + At]]...};
      ((to[At] = values[At]), ...);
    }
    (std::make_index_sequence<Count>());
    return Count;
  }
}

/// Fills new fields from the operand `n a...`, and gives the instruction after it.
[[gnu::always_inline]] inline const Word* fillFields(Value* field, const Value* frame,
                                                     const Word* operand) {
  const Word* const end = operand + 1 + operand[0];
  while (++operand != end) *field++ = frame[*operand];
  return end;
}

[[gnu::always_inline]] inline Value immediateIn(Word word) {
  return Value::fromBits(static_cast<std::uint64_t>(static_cast<std::int32_t>(word)));
}

[[noreturn]] void raiseUsedTooEarly(const core::Expr& use) {
  raiseError(format("`{}` is used before its definition", bindingUsedBy(use)->name.text()));
}

[[noreturn]] void raiseWrongValueCount(std::size_t wanted, Value given) {
  const std::size_t count = given.is(Type::Values) ? given.asObject().length() : 1;
  raiseError(format("this needs {}, but got {}", counted(wanted, "value"), count));
}

}  // namespace

/// An instruction may pass more arguments than the primitive takes, as it does for `add1`.
[[gnu::noinline]] Value Interpreter::applyFunction(Position at, const PrimitiveEntry& entry,
                                                   Values arguments) {
  position_ = at;
  if (!accepts(*entry.primitive, arguments.size())) arguments = arguments.first(1);
  return entry.function({runtime, *entry.primitive, arguments});
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define SLOT(operand) frame[code[operand]]
#define WIDE(Type, operand) wideOperand<Type>(code + (operand))
#define DISPATCH goto* handlers[*code]
#define NEXT(words) \
  code += (words);  \
  DISPATCH
#define GO_TO(position) \
  next = (position);    \
  code = next.code;     \
  frame = next.frame;   \
  DISPATCH
#define JUMP NEXT(static_cast<std::int32_t>(code[1]))
#define TEST(holds, words) \
  if (!(holds)) {          \
    JUMP;                  \
  }                        \
  NEXT(words)
#define APPLY(operand, ...) \
  applyFunction({code, frame}, *WIDE(const PrimitiveEntry*, operand), std::array{__VA_ARGS__})

#define UNARY(name, ...)                             \
  name:                                              \
  if (!__VA_ARGS__(SLOT(4), SLOT(1))) [[unlikely]] { \
    SLOT(1) = APPLY(2, SLOT(4));                     \
  }                                                  \
  NEXT(5);
#define BINARY_OF(name, quickCase, second)                 \
  name:                                                    \
  if (!quickCase(SLOT(4), second, SLOT(1))) [[unlikely]] { \
    SLOT(1) = APPLY(2, SLOT(4), second);                   \
  }                                                        \
  NEXT(6);
#define BINARY(name, quickCase)       \
  BINARY_OF(name, quickCase, SLOT(5)) \
  BINARY_OF(name##Immediate, quickCase, immediateIn(code[5]))
#define COMPARISON_OF(name, order, second)                \
  name:                                                   \
  if (!quick::areFixnums(SLOT(4), second)) [[unlikely]] { \
    TEST(APPLY(2, SLOT(4), second).isTrue(), 6);          \
  }                                                       \
  TEST(quick::wordOf(SLOT(4)) order quick::wordOf(second), 6);
#define COMPARISON(name, order)       \
  COMPARISON_OF(name, order, SLOT(5)) \
  COMPARISON_OF(name##Immediate, order, immediateIn(code[5]))

// The frame is complete. All that is out of the ordinary is left to `enter`.
#define ENTER(isClosure)                                                                    \
  frame[0] = callee;                                                                        \
  if (isClosure) [[likely]] {                                                               \
    const Procedure& procedure = *callee.asObject()[0].asNative<const Procedure>();         \
    if (procedure.directCount == count && mayGoOn(frame, procedure.frameSize)) [[likely]] { \
      code = procedure.code;                                                                \
      DISPATCH;                                                                             \
    }                                                                                       \
  }                                                                                         \
  position_.code = code;                                                                    \
  GO_TO(enter(frame, count));
#define CALL_OF(name, Count, calleeValue, list, isClosure)                                   \
  name : {                                                                                   \
    const Value callee = calleeValue;                                                        \
    const Word* after = code + list + 3 + (Count == anyOperandCount ? code[list] : Count);   \
    Value* const calleeFrame = frame + after[-1];                                            \
    const std::size_t count = gather<Count>(calleeFrame + 1, frame, code + list, gathered_); \
    frame = calleeFrame;                                                                     \
    frame[-1] = returnAddressOf(after);                                                      \
    ENTER(isClosure)                                                                         \
  }
#define TAIL_CALL_OF(name, Count, calleeValue, list, isClosure)                        \
  name : {                                                                             \
    const Value callee = calleeValue;                                                  \
    const std::size_t count = gather<Count>(frame + 1, frame, code + list, gathered_); \
    ENTER(isClosure)                                                                   \
  }
#define CALLS(suffix, Count)                                                  \
  CALL_OF(Call##suffix, Count, SLOT(1), 2, callee.is(Type::Closure))          \
  CALL_OF(CallKnown##suffix, Count, WIDE(Value, 1), 3, true)                  \
  TAIL_CALL_OF(TailCall##suffix, Count, SLOT(1), 2, callee.is(Type::Closure)) \
  TAIL_CALL_OF(TailCallKnown##suffix, Count, WIDE(Value, 1), 3, true)         \
  Repeat##suffix : gather<Count>(&SLOT(2), frame, code + 3, gathered_);       \
  if (heap.wantsCollection() || shared.takeStep()) goto pause;                \
  JUMP;
#define LABEL_OF(name) &&name,
// NOLINTEND(bugprone-macro-parentheses)

/// Runs until the innermost level has its result.
Value Interpreter::dispatch(Position start) {
  static const void* const handlers[] = {RELATA_OPERATIONS(LABEL_OF)};
  Runtime& shared = runtime;
  Heap& heap = shared.heap;
  const auto mayGoOn = [&](const Value* first, std::size_t slots) {
    return slots <= static_cast<std::size_t>(stack_.data() + stack_.size() - first) &&
           !heap.wantsCollection() && !shared.takeStep();
  };
  const Word* code = start.code;
  Value* frame = start.frame;
  Position next;
  DISPATCH;

  // clang-format off
Move:
  SLOT(1) = SLOT(2);
  NEXT(3);
Constant:
  SLOT(1) = WIDE(Value, 2);
  NEXT(4);
Unpack: {
  // The heap ends in spare words, as the frame does.
  const Value* from = frame[0].asObject().fields() + 1;
  Value* to = &SLOT(1);
  for (const Value* end = to + code[2]; to < end; to += slotsCopiedTogether, from += slotsCopiedTogether)
    std::memcpy(to, from, slotsCopiedTogether * sizeof(Value));
  NEXT(3);
}
Global:
  if ((SLOT(1) = compiler.globals.declared(code[2])) == Value::absent()) [[unlikely]] {
    position_ = {code, frame};
    SLOT(1) = undefinedGlobal(*WIDE(const core::Expr*, 3));
  }
  NEXT(5);
SetGlobal:
  shared.beginEffect();
  compiler.setGlobal(code[1], SLOT(2));
  NEXT(3);
Define:
  define(code[1], SLOT(2));
  NEXT(3);
Unbox:
  if ((SLOT(1) = SLOT(2).asObject()[0]) == Value::absent()) [[unlikely]] {
    position_ = {code, frame};
    raiseUsedTooEarly(*WIDE(const core::Expr*, 3));
  }
  NEXT(5);
SetBox:
  shared.beginEffect();
FillBox:
  heap.assign(SLOT(1).asObject()[0], SLOT(2));
  NEXT(3);

Object: {
  const Value made = heap.object(static_cast<Type>(code[2]), code[3]);
  const Word* after = fillFields(made.asObject().fields(), frame, code + 3);
  SLOT(1) = made;
  NEXT(after - code);
}
Instance: {
  const std::size_t length = 1 + std::size_t{code[5]};
  Value* words = heap.allocate(1 + length);
  words[0] = Object::headerOf(static_cast<Type>(code[2]), length);
  words[1] = WIDE(Value, 3);
  const Word* after = fillFields(words + 2, frame, code + 5);
  SLOT(1) = Value::tagged(words, Value::ObjectTag);
  NEXT(after - code);
}
Cons:
  SLOT(1) = heap.cons(SLOT(2), SLOT(3));
  NEXT(4);
List: {
  const std::size_t last = 2 + std::size_t{code[2]};
  Value list = SLOT(last);
  for (std::size_t at = last - 1; at > 2; --at) list = heap.cons(SLOT(at), list);
  SLOT(1) = list;
  NEXT(last + 1);
}
Variable:
  SLOT(1) = shared.newVariable();
  NEXT(2);

Primitive: {
  const std::size_t count = gather<anyOperandCount>(nullptr, frame, code + 4, gathered_);
  const auto& entry = *WIDE(const PrimitiveEntry*, 2);
  position_ = {code, frame};
  SLOT(1) = entry.function({shared, *entry.primitive, {gathered_.data(), count}});
  NEXT(5 + count);
}
  UNARY(Car, quick::follow<false>)
  UNARY(Cdr, quick::follow<true>)
  UNARY(Caar, quick::follow<false, false>)
  UNARY(Cadr, quick::follow<true, false>)
  UNARY(Cdar, quick::follow<false, true>)
  UNARY(Cddr, quick::follow<true, true>)
  UNARY(Caddr, quick::follow<true, true, false>)
  UNARY(Cadddr, quick::follow<true, true, true, false>)
  UNARY(VectorLength, quick::vectorLength)
  BINARY(Add, quick::add)
  BINARY(Subtract, quick::subtract)
  BINARY(Multiply, quick::multiply)
  BINARY(Quotient, quick::quotient)
  BINARY(Remainder, quick::remainder)
  BINARY(BitAnd, quick::bitAnd)
  BINARY(BitOr, quick::bitOr)
  BINARY(ShiftLeft, quick::shiftLeft)
  BINARY(ShiftRight, quick::shiftRight)
  BINARY(VectorRef, quick::vectorRef)
VectorSet:
  if (quick::hasElement(SLOT(3), SLOT(4)) && heap.contains(SLOT(3))) [[likely]] {
    shared.beginEffect();
    heap.assign(SLOT(3).asObject()[SLOT(4).bits() / 8], SLOT(5));
  } else {
    APPLY(1, SLOT(3), SLOT(4), SLOT(5));
  }
  NEXT(6);
RecordRef: {
  const Value record = SLOT(4);
  const std::size_t field = 1 + std::size_t{code[7]} / 8;
  if (record.is(Type::Record) && record.asObject()[0] == WIDE(Value, 5) &&
      field < record.asObject().length()) [[likely]] {
    SLOT(1) = record.asObject()[field];
  } else {
    SLOT(1) = APPLY(2, record, WIDE(Value, 5), immediateIn(code[7]));
  }
  NEXT(8);
}

Jump:        JUMP;
IsTrue:      TEST(SLOT(2).isTrue(), 3);
IsPair:      TEST(SLOT(2).isPair(), 3);
IsSymbol:    TEST(SLOT(2).isSymbol(), 3);
IsFixnum:    TEST(SLOT(2).isFixnum(), 3);
IsNumber:    TEST(SLOT(2).isNumber(), 3);
IsVector:    TEST(SLOT(2).is(Type::Vector) || SLOT(2).isVariable(), 3);
IsProcedure: TEST(SLOT(2).isObject() && (SLOT(2).is(Type::Closure) || isProcedure(SLOT(2))), 3);
IsEq:        TEST(SLOT(2) == SLOT(3), 4);
IsEqv:       TEST(SLOT(2) == SLOT(3) || (SLOT(2).isObject() && areEqv(SLOT(2), SLOT(3))), 4);
IsEqual:     TEST(SLOT(2) == SLOT(3) || (SLOT(2).isPointer() && SLOT(3).isPointer() &&
                                         areEqual(shared, SLOT(2), SLOT(3))), 4);
IsConstant:  TEST(SLOT(2) == WIDE(Value, 3), 5);
IsRecord:    TEST(isRecordOf(SLOT(2), WIDE(Value, 3)), 5);
  COMPARISON(IsSame, ==)
  COMPARISON(IsLess, <)
  COMPARISON(IsAtMost, <=)
  COMPARISON(IsGreater, >)
  COMPARISON(IsAtLeast, >=)

  CALLS(0, 0)
  CALLS(1, 1)
  CALLS(2, 2)
  CALLS(3, 3)
  CALLS(4, 4)
  CALLS(Any, anyOperandCount)
pause: {
  // Calls `void` from a loop, since a call is where the collector and the timer get their turn.
  const Word* after = code + 6 + code[3];
  frame += after[-1];
  frame[-1] = returnAddressOf(after);
  frame[0] = doNothing_;
  position_.code = code;
  GO_TO(enter(frame, 0));
}
Return: {
  const Value result = SLOT(1);
  code = codeAt(std::exchange(frame[-1], result));
  frame -= code[-1];
  DISPATCH;
}
ReturnConstant: {
  const auto result = WIDE(Value, 1);
  code = codeAt(std::exchange(frame[-1], result));
  frame -= code[-1];
  DISPATCH;
}
Receive: {
  const Value given = SLOT(1);
  if (given.is(Type::Values) && given.asObject().length() == code[2]) [[likely]] {
    for (std::size_t at = 0; at < code[2]; ++at) (&SLOT(1))[at] = given.asObject()[at];
  } else if (given.is(Type::Values) || code[2] != 1) {
    position_ = {code, frame};
    raiseWrongValueCount(code[2], given);
  }
  NEXT(3);
}
Nested:
  GO_TO(runNested(code, frame));
Refuse:
  position_ = {code, frame};
  refuse(*WIDE(const core::Expr*, 1));
Underflow:
  next = underflow();
  if (next.code == nullptr) return frame[code[-1] - 1];
  GO_TO(Position(next));
Consume:
  GO_TO(consume(frame));
SetParameter:
  shared.beginEffect();
  heap.assign(placeOfParameter(shared, frame[0]), frame[1]);
  GO_TO(returning(frame, Value::unspecified()));
  // clang-format on
}

#undef SLOT
#undef WIDE
#undef DISPATCH
#undef NEXT
#undef GO_TO
#undef JUMP
#undef TEST
#undef APPLY
#undef UNARY
#undef BINARY_OF
#undef BINARY
#undef COMPARISON_OF
#undef COMPARISON
#undef ENTER
#undef CALL_OF
#undef TAIL_CALL_OF
#undef CALLS
#undef LABEL_OF

}  // namespace relata::scheme
