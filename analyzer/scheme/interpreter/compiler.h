#pragma once

#include <deque>
#include <functional>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include <optional>
#include "scheme/interpreter/bytecode.h"
#include "scheme/interpreter/globals.h"
#include "scheme/runtime/constants.h"

namespace relata::scheme {

/// Compiles core expressions one procedure at a time, and owns all that compiled code points to.
/// A procedure is compiled at its first call, when the globals that it uses have their values.
class Compiler {
 public:
  explicit Compiler(Runtime& runtime);

  /// For `Interpreter::callThunk`. `expr` may use the local variables in `captured`.
  Procedure& thunk(const core::Expr& expr, BindingList captured = {});
  Procedure& procedure(const core::Lambda& lambda, BindingList captured);
  /// The closure of a procedure that captures nothing, or that takes what it captures.
  Value constantClosure(Procedure& procedure);
  GoalForm& goalForm(const core::Expr& expr, BindingList captured);
  GoalForm& coverageGoal(const core::Clause& clause);
  GoalForm& builtInGoal(const BuiltinGoal& goal);
  /// Fills in `code`, `directCount` and `frameSize`.
  void compile(Procedure& procedure);
  /// The expression of the instruction that holds `word`, if it has one.
  const core::Expr* sourceOf(const Word* word) const;
  void setGlobal(std::uint32_t id, Value value);
  /// Whether the global may be defined anew while code that embeds its value has yet to finish:
  /// by `eval`, or while that code waits in a continuation or an engine.
  bool mayChangeUnderCode(const core::Binding& global);

  /// What the primitive's name evaluates to: a procedure, or for `succeed` and `fail` a goal.
  Value valueOf(const core::Primitive& primitive);
  PrimitiveEntry& entryOf(const core::Primitive& primitive);
  Value constantGoal(const BuiltinGoal& goal);

  /// The variables of `expr` for which `inScope` holds, in the order of their first use.
  BindingList capturedBy(const core::Expr& expr,
                         const std::function<bool(const core::Binding*)>& inScope);
  bool isBoxed(const core::Binding& local) const {
    return local.assigned || recursive_.contains(&local);
  }
  void markRecursive(const core::Binding& local) { recursive_.insert(&local); }

  Runtime& runtime;
  Constants constants;
  Globals globals;

 private:
  std::deque<Procedure> procedures_;
  /// By the address of the first word. Code that is replaced stays, since it may be running.
  std::map<const Word*, Code> code_;
  std::deque<GoalForm> goalForms_;
  std::map<const BuiltinGoal*, GoalForm> builtInGoals_;
  std::unordered_map<const core::Primitive*, PrimitiveEntry> entries_;
  std::unordered_map<const core::Primitive*, Value> primitiveValues_;
  std::unordered_set<const core::Binding*> recursive_;
  std::optional<bool> hasContinuations_;
};

/// The primitive that `expr` names, unless the program can change that name.
const core::Primitive* primitiveNamedBy(const core::Expr& expr);

}  // namespace relata::scheme
