#pragma once

#include <cstdint>
#include <vector>

#include "expand/core/core.h"
#include "language/dialects.h"
#include "scheme/primitives/primitives.h"

/// What Scheme code is compiled to. The instructions themselves are in instruction.h.
namespace relata::scheme {

using BindingList = std::vector<const core::Binding*>;
using Word = std::uint32_t;

struct Code {
  struct Source {
    std::size_t offset;
    const core::Expr* expr;
  };
  std::vector<Word> words;
  /// For the instructions that can fail, in order.
  std::vector<Source> sources;
};

/// The code of a lambda, or of an expression that is evaluated as a thunk.
struct Procedure {
  static constexpr Word noDirectCalls = ~Word{0};

  /// Null for a thunk.
  const core::Lambda* lambda = nullptr;
  const core::Expr* body = nullptr;
  BindingList captured = {};
  /// The next case of a `case-lambda`, which has the same captures.
  Procedure* nextCase = nullptr;
  /// The local name by which it calls itself, which it need not capture.
  const core::Binding* self = nullptr;
  /// A thunk that is passed `captured` as arguments, so that a call needs no new closure.
  bool takesCaptured = false;
  /// The closure that serves for all when it holds nothing. Absent until one is needed.
  Value constantClosure = Value::absent();
  /// Null until the first call.
  const Word* code = nullptr;
  /// A call with this many arguments may jump straight to `code`.
  Word directCount = noDirectCalls;
  Word frameSize = 0;

  std::size_t requiredCount() const {
    return lambda != nullptr ? lambda->parameters.size() : takesCaptured ? captured.size() : 0;
  }
  bool takesRest() const { return lambda != nullptr && lambda->rest != nullptr; }
  /// Null when none of the cases from here on takes that many arguments.
  Procedure* caseFor(std::size_t count) {
    Procedure* each = this;
    while (each != nullptr &&
           (each->takesRest() ? count < each->requiredCount() : count != each->requiredCount())) {
      each = each->nextCase;
    }
    return each;
  }
};

/// The code of a goal value: a goal form with the variables that it captures, or a built-in goal
/// with its arguments. The search compiles it when it first runs.
struct GoalForm {
  const core::Expr* expr = nullptr;
  BindingList captured = {};
  const BuiltinGoal* builtIn = nullptr;
  /// For coverage: this goal succeeds, and notes that the branch entered this clause.
  const core::Clause* covers = nullptr;
  /// The search's cache, which holds while `codeVersion` is the search's own.
  const void* code = nullptr;
  std::uint64_t codeVersion = 0;
};

/// A primitive, ready to apply: by `function`, as a goal of `form`, or else as its `control`.
struct PrimitiveEntry {
  const core::Primitive* primitive = nullptr;
  PrimitiveFunction function = nullptr;
  GoalForm* form = nullptr;
  Control control = Control::None;
};

inline bool accepts(const core::Primitive& primitive, std::size_t count) {
  return count >= primitive.minArguments &&
         (count <= primitive.maxArguments || primitive.maxArguments == core::Primitive::anyCount);
}

}  // namespace relata::scheme
