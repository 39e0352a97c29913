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

struct DepthFirstOperation {
  /// From 0 up, a relation's slots and then its temporaries. Below 0, constants.
  using Register = std::int32_t;

  enum class Kind : std::uint8_t {
    // Terms.
    NewVariable,  ///< into `a`
    Move,         ///< `b` into `a`
    Cons,         ///< `b` and `c` into `a`
    Unify,        ///< `a` with `b`
    UnifyAtom,    ///< `a` with `atom`
    /// The car of `a` into `b`, and its cdr into `c`. If `a` is unbound, it is bound to `pattern`
    /// instead, and `target` is next.
    Split,
    /// Unifies `a` with a pair of `b` and a new variable, which `c` gets.
    UnifyCons,
    // Arithmetic on `b` and `c` into `a`, with the primitive of `source` for all but small
    // integers.
    Resolve,
    Add,
    Subtract,
    Absolute,
    // The same, and then to `other` if that is true, else to `target`.
    Equal,
    Less,
    // Choices.
    /// Goes to `target` if `a` is a pair, with its parts in `b` and `c`, and to `other` if it is
    /// `atom`. Any other value takes the next operation.
    Switch,
    /// Goes to `target`, and leaves a choice point for `other` with no registers in it. The tests
    /// that follow change none that `other` needs.
    Try,
    Save,    ///< adds the `live` registers to that choice point, now that those tests have held
    Choose,  ///< by guards, among the clauses of `source`, whose code `entries` has
    // Control.
    Jump,
    JumpIfFalse,  ///< on `a`, to `target`
    Fail,
    Continue,   ///< saves the continuation that goes on at `target`
    Call,       ///< `target`, with `a`, `b`, `c` and `d` as the first arguments
    CallValue,  ///< the goal in `a`
    Return,
    Answer,  ///< with `a`
    // As `source` does.
    Global,
    Primitive,
    Evaluate,
    Test,
  };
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
