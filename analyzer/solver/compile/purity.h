#pragma once

#include <unordered_map>

#include "scheme/interpreter/interpreter.h"

namespace relata::solver {

using namespace scheme;

/// Tells which expressions are sure to end with no error and no effect, given the globals as they
/// are now. Scheme builds a goal before it runs it; for these, nobody can tell if it is never
/// built.
class Purity {
 public:
  explicit Purity(Interpreter& interpreter) : interpreter_(interpreter) {}

  bool isPure(const core::Expr& expr);
  /// A global that has a value, and keeps it.
  bool isFixedGlobal(const core::Binding& binding) const;
  /// The top-level procedure that `call` applies to the right number of arguments, if its body is
  /// pure. Such a call needs no goal value.
  const core::Lambda* directCallee(const core::Call& call);

 private:
  bool arePartsPure(const core::Expr& expr);
  bool isPureCall(const core::Call& call);

  Interpreter& interpreter_;
  std::unordered_map<const core::Expr*, bool> known_;
};

/// What `call` applies to an acceptable number of arguments, if it is such a thing.
const core::Primitive* primitiveCalledBy(const core::Call& call);
const BuiltinGoal* goalPackedBy(const core::Call& call);

bool anyAssigned(core::Bindings bindings);

}  // namespace relata::solver
