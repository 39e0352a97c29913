#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "solver/compile/goal_code.h"

/// Goal code as the depth-first search runs it. Patterns, choices and calls are spelled out as
/// small operations on registers, and the rest is left to the instruction that it comes from.
namespace relata::solver {

// clang-format off
#define RELATA_DEPTH_FIRST_KINDS(X)                                                                \
  /* Terms. */                                                                                     \
  X(NewVariable) /* into `a` */                                                                    \
  X(Move)        /* `b` into `a` */                                                                \
  X(Cons)        /* `b` and `c` into `a` */                                                        \
  X(Unify)       /* `a` with `b` */                                                                \
  X(UnifyAtom)   /* `a` with `atom` */                                                             \
  X(Split)       /* the car of `a` into `b` and its cdr into `c`; an unbound `a` is bound to       \
                    `pattern` instead, and `target` is next */                                     \
  X(UnifyCons)   /* `a` with a pair of `b` and a new variable, which `c` gets */                   \
  /* On `b` and `c` into `a`, with the primitive of `source` for all but small integers. */        \
  X(Resolve) X(Add) X(Subtract) X(Absolute)                                                        \
  X(Equal) X(Less) /* and then to `other` if that is true, else to `target` */                     \
  /* Choices. */                                                                                   \
  X(Switch)      /* to `target` if `a` is a pair, with its parts in `b` and `c`; to `other` if     \
                    it is `atom`; else to the next operation */                                    \
  X(Try)         /* to `target`, and to `other` if a test there fails; those tests change no       \
                    register that `other` needs */                                                 \
  X(Guard)       /* to `target` if the guards of the last clause of `source` reject it */          \
  X(Save)        /* once those have held, leaves a choice point for the `Try`, if there was one */ \
  X(Choose)      /* by guards, among the clauses of `source`, whose code `entries` has */          \
  /* Control. */                                                                                   \
  X(Jump) X(JumpIfFalse) /* to `target`; the second tests `a` */                                   \
  X(Fail)                                                                                          \
  X(Continue)    /* saves the continuation that goes on at `target` */                             \
  X(Call)        /* `target`, with `a`, `b`, `c` and `d` as the first arguments */                 \
  X(CallValue)   /* the goal in `a` */                                                             \
  X(Return)                                                                                        \
  X(Answer)      /* with `a` */                                                                    \
  /* As `source` does. */                                                                          \
  X(Global) X(Primitive) X(Evaluate) X(Test)
// clang-format on

struct DepthFirstOperation {
  /// From 0 up, a relation's slots and then its temporaries. Below 0, constants.
  using Register = std::int32_t;

#define RELATA_ENUMERATOR(name) name,
  enum class Kind : std::uint8_t { RELATA_DEPTH_FIRST_KINDS(RELATA_ENUMERATOR) };
#undef RELATA_ENUMERATOR
  static constexpr std::size_t mostDirectArguments = 4;

  Kind kind;
  Register a = 0;
  Register b = 0;
  Register c = 0;
  Register d = 0;
  Value atom = Value::nil();
  const DepthFirstOperation* target = nullptr;
  const DepthFirstOperation* other = nullptr;
  const Pattern* pattern = nullptr;
  const GoalInstruction* source = nullptr;
  const DepthFirstOperation* const* entries = nullptr;
  /// The registers that a continuation or a choice point needs.
  std::span<const Slot> live = {};
};

/// Translates goal code that has `Timing::Free`, and owns the result.
class OperationCode {
 public:
  explicit OperationCode(Runtime& runtime) : runtime_(runtime) {}

  /// Translates all that the relation calls, too.
  const DepthFirstOperation* entryOf(const CompiledRelation& relation);
  /// The first is in the register -1.
  Values constants() const { return constants_; }
  std::size_t registerCount() const { return registerCount_; }

 private:
  class Translator;
  struct Translated {
    std::vector<DepthFirstOperation> operations;
    std::deque<std::vector<const DepthFirstOperation*>> entries;
  };

  DepthFirstOperation::Register registerOf(Value constant);

  Runtime& runtime_;
  std::unordered_map<const CompiledRelation*, Translated> relations_;
  std::vector<Value> constants_;
  std::unordered_map<std::uint64_t, DepthFirstOperation::Register> constantRegisters_;
  std::size_t registerCount_ = DepthFirstOperation::mostDirectArguments;
};

}  // namespace relata::solver
