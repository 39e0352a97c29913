#pragma once

#include <cstdint>
#include <vector>

#include "expand/core/core.h"
#include "meaning/tables/dialects.h"
#include "solver/scheme/primitives.h"

/// What Scheme code is compiled to: instructions for a stack machine with flat closures.
/// A variable that is assigned, or bound by `letrec`, lives in a box.
namespace relata::solver {

using BindingList = std::vector<const core::Binding*>;

struct Instruction {
  enum class Op : std::uint8_t {
    Constant,     ///< push `value`
    Local,        ///< push slot `number` of the frame
    Captured,     ///< push field `number` of the running closure
    Global,       ///< push the global whose id is `number`
    SetGlobal,    ///< pop into that global; push the unspecified value
    Box,          ///< put slot `number` in a new box
    Unbox,        ///< replace the top with its contents
    SetBox,       ///< pop a box, then its new contents; push the unspecified value
    Drop,         ///< pop
    Slide,        ///< drop `number` values from under the top
    Jump,         ///< skip `number` instructions
    JumpIfFalse,  ///< pop, and skip if that was `#f`
    Closure,      ///< pop `number` values into a closure of `value`, a `Procedure`
    Goal,         ///< pop `number` values into a goal of `value`, a `GoalForm`
    Variable,     ///< push a new logic variable
    List,         ///< pop `number` values, the last being the tail, into a list
    Primitive,    ///< pop `number` arguments and apply `value`, a `PrimitiveEntry`
    Call,         ///< pop `number` values, a procedure and its arguments, and call it
    TailCall,
    Return,
    Run,     ///< pop a goal and a count; push the answers
    Test,    ///< pop the thunks of the title, the actual and the expected value
    Refuse,  ///< `source` cannot be evaluated
  };

  Op op;
  std::uint32_t number = 0;
  Value value = Value::absent();
  const core::Expr* source = nullptr;
};

/// The code of a lambda, or of an expression that is evaluated as a thunk. A frame holds the
/// closure in slot 0, then the arguments, then locals and temporaries.
struct Procedure {
  /// Null for a thunk.
  const core::Lambda* lambda = nullptr;
  const core::Expr* body = nullptr;
  BindingList captured = {};
  /// The next case of a `case-lambda`, which has the same captures.
  Procedure* nextCase = nullptr;
  /// Empty until the first call.
  std::vector<Instruction> code = {};
  std::size_t frameSize = 0;
};

struct CompiledRelation;

/// The code of a goal value: a goal form with the variables that it captures, or a built-in goal
/// with its arguments. The search compiles it when it first runs.
struct GoalForm {
  const core::Expr* expr = nullptr;
  BindingList captured = {};
  const BuiltinGoal* builtIn = nullptr;
  /// For coverage: this goal succeeds, and notes that the branch entered this clause.
  const core::Clause* covers = nullptr;
  /// The search's cache, which holds while `codeVersion` is the search's own.
  const CompiledRelation* code = nullptr;
  std::uint64_t codeVersion = 0;
};

/// A primitive, ready to apply: by `function`, as a goal of `form`, or else by the interpreter.
struct PrimitiveEntry {
  const core::Primitive* primitive = nullptr;
  PrimitiveFunction function = nullptr;
  GoalForm* form = nullptr;
};

inline bool accepts(const core::Primitive& primitive, std::size_t count) {
  return count >= primitive.minArguments &&
         (count <= primitive.maxArguments || primitive.maxArguments == core::Primitive::anyCount);
}

}  // namespace relata::solver
