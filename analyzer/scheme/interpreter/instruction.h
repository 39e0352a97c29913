#pragma once

#include <cstdint>
#include <cstring>

#include "scheme/interpreter/bytecode.h"

/// The instructions of a register machine with flat closures.
///
/// Code is a sequence of words: an operation, then its operands. A register is a slot of the
/// running procedure's frame, which holds the closure in slot 0, then the arguments, the captured
/// values, and locals and temporaries. Slot -1 has the return address, and gets the result. The
/// word before a return address says how far below the caller's frame starts, and the word before
/// that has a bit for each of that frame's first slots which will not be read again.
///
/// Registers are used as a stack, so wherever the collector can run, all those below the newest
/// frame hold values. A variable that is assigned, or used ahead of its `letrec`, lives in a box.
namespace relata::scheme {

using Register = Word;

// The operands: `d` is the register that is written and `a`, `b`, `c` are read; `n a...` is a count
// and that many registers; `j` is a distance in words from this instruction; `K` is a value, `E` an
// expression and `P` the primitive to apply when the quick case does not, in two words each. `i`
// is the bits of a small fixnum, and `F` the two words before a return address. A test jumps when
// it does not hold.
// clang-format off
#define RELATA_BY_COUNT(X, name) X(name##0) X(name##1) X(name##2) X(name##3) X(name##4) X(name##Any)
#define RELATA_WITH_IMMEDIATE(X, name) X(name) X(name##Immediate)
#define RELATA_OPERATIONS(X)                                                                       \
  X(Move)                                  /* d a */                                               \
  X(Constant)                              /* d K */                                               \
  X(Unpack)                                /* d n: the captured values, from `d` up */             \
  X(Global)                                /* d id E */                                            \
  X(SetGlobal) X(Define)                   /* id a */                                              \
  X(Unbox)                                 /* d a E */                                             \
  X(SetBox) X(FillBox)                     /* a b */                                               \
  X(Object)                                /* d type n a... */                                     \
  X(Instance)                              /* d type K n a...: `K` is the first field */           \
  X(Cons)                                  /* d a b */                                             \
  X(List)                                  /* d n a...: the last is the tail */                    \
  X(Variable)                              /* d */                                                 \
  X(Primitive)                             /* d P n a... */                                        \
  X(Car) X(Cdr) X(Caar) X(Cadr) X(Cdar)    /* d P a */                                             \
  X(Cddr) X(Caddr) X(Cadddr) X(VectorLength)                                                       \
  RELATA_WITH_IMMEDIATE(X, Add)            /* d P a b, or d P a i */                               \
  RELATA_WITH_IMMEDIATE(X, Subtract)                                                               \
  RELATA_WITH_IMMEDIATE(X, Multiply)                                                               \
  RELATA_WITH_IMMEDIATE(X, Quotient)                                                               \
  RELATA_WITH_IMMEDIATE(X, Remainder)                                                              \
  RELATA_WITH_IMMEDIATE(X, BitAnd)                                                                 \
  RELATA_WITH_IMMEDIATE(X, BitOr)                                                                  \
  RELATA_WITH_IMMEDIATE(X, ShiftLeft)                                                              \
  RELATA_WITH_IMMEDIATE(X, ShiftRight)                                                             \
  RELATA_WITH_IMMEDIATE(X, VectorRef)                                                              \
  X(VectorSet)                             /* P a b c */                                           \
  X(RecordRef)                             /* d P a K index */                                     \
  X(Jump)                                  /* j */                                                 \
  X(IsTrue) X(IsPair) X(IsSymbol)          /* j a */                                               \
  X(IsFixnum) X(IsNumber) X(IsVector) X(IsProcedure)                                               \
  X(IsEq) X(IsEqv) X(IsEqual)              /* j a b */                                             \
  X(IsConstant) X(IsRecord)                /* j a K */                                             \
  RELATA_WITH_IMMEDIATE(X, IsSame)         /* j P a b, or j P a i */                               \
  RELATA_WITH_IMMEDIATE(X, IsLess)                                                                 \
  RELATA_WITH_IMMEDIATE(X, IsAtMost)                                                               \
  RELATA_WITH_IMMEDIATE(X, IsGreater)                                                              \
  RELATA_WITH_IMMEDIATE(X, IsAtLeast)                                                              \
  RELATA_BY_COUNT(X, Call)                 /* a n a... F: the result goes below the frame */       \
  RELATA_BY_COUNT(X, CallKnown)            /* K n a... F: `K` is a closure */                      \
  RELATA_BY_COUNT(X, TailCall)             /* a n a... */                                          \
  RELATA_BY_COUNT(X, TailCallKnown)        /* K n a... */                                          \
  RELATA_BY_COUNT(X, Repeat)               /* j d n a... F: a `Jump` to `j` follows */             \
  X(Return)                                /* a */                                                 \
  X(ReturnConstant)                        /* K */                                                 \
  X(Receive)                               /* d n: spreads the values in `d` */                    \
  X(Nested)                                /* d E n a...: a query or a test */                     \
  X(Refuse)                                /* E */                                                 \
  X(Underflow) X(Consume) X(SetParameter)  /* where calls that the interpreter makes return to */
// clang-format on

#define RELATA_ENUMERATOR(name) name,
enum class Op : std::uint8_t { RELATA_OPERATIONS(RELATA_ENUMERATOR) };
#undef RELATA_ENUMERATOR

/// `Unpack` copies this many slots at a time, so a frame has as many to spare.
constexpr std::size_t slotsCopiedTogether = 4;

/// An operand of two words.
template <class Wide>
[[gnu::always_inline]] inline Wide wideOperand(const Word* words) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, words, sizeof bits);
  return std::bit_cast<Wide>(bits);
}

/// Doubled, so that the collector takes it for a fixnum.
[[gnu::always_inline]] inline Value returnAddressOf(const Word* next) {
  return Value::fromBits(std::bit_cast<std::uint64_t>(next) << 1U);
}
[[gnu::always_inline]] inline const Word* codeAt(Value returnAddress) {
  return std::bit_cast<const Word*>(returnAddress.bits() >> 1U);
}

}  // namespace relata::scheme
