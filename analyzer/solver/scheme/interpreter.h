#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "solver/scheme/compiler.h"

namespace relata::solver {

/// Runs Scheme code on a stack of its own, with proper tail calls. Any call can collect garbage.
class Interpreter final : private Roots {
 public:
  /// What the interpreter hands to others.
  class Delegate {
   public:
    virtual ~Delegate() = default;
    /// `goal` has the query as its form.
    virtual Value runQuery(const core::Run& query, Value count, Value goal) = 0;
    /// `thunks` are the title, the actual value and the expected one; `#f` for a missing part.
    virtual void runTest(const core::Test& test, RootedValues& thunks) = 0;
  };

  Interpreter(Runtime& shared, Delegate& delegate);

  /// Evaluates an expression that has no free local variables, or carries out a definition.
  Value evaluate(const core::Expr& expr);
  /// `arguments` are copied before anything can move.
  Value call(Value procedure, Values arguments = {});
  /// Calls a thunk of the compiler's with the values of what it captures.
  Value callThunk(Procedure& thunk, Values captured);

  /// Absent while the global is undefined.
  Value global(std::uint32_t id) const { return globals_[id]; }
  /// Changes whenever a definition replaces another.
  std::uint64_t redefinitions() const { return redefinitions_; }
  /// Makes later uses of the name end as its definition did.
  void noteFailedDefinition(const core::Define& definition, const Ending& ending);

  Runtime& runtime;
  Compiler compiler;

 private:
  /// Where a call returns to. Stack positions are indices, since the stack moves as it grows.
  struct Return {
    const Instruction* next;
    std::size_t base;
  };

  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override;
  void reserve(std::size_t slots);

  Value execute(std::size_t count);
  Value dispatch(const Instruction* first, const Instruction*& current);
  Value runNested(const Instruction& instruction);
  const Instruction* enter(std::size_t base);
  const Instruction* enterClosure(std::size_t base);
  Value applyPrimitive(const PrimitiveEntry& entry, std::size_t base);
  bool replaceCall(const core::Primitive& primitive, std::size_t base);
  Value callHandling(Outcome handled, std::size_t base);
  Value callWithParameter(std::size_t base);
  Value undefinedGlobal(const core::Expr& use);
  [[noreturn]] void refuse(const core::Expr& expr);

  Delegate& delegate_;
  std::vector<Value> globals_;
  std::unordered_map<const core::Binding*, Ending> failedDefinitions_;
  std::uint64_t redefinitions_ = 0;
  std::vector<Value> stack_;
  std::size_t top_ = 0;
  std::vector<Return> returns_;
};

/// A closure or a goal: the native pointer to its code, then `captured`.
inline Value closeOver(Heap& heap, Type type, Value code, Values captured) {
  const Value closure = heap.object(type, 1 + captured.size());
  Value* field = closure.asObject().fields();
  *field = code;
  for (const Value value : captured) *++field = value;
  return closure;
}

/// Ends the evaluation, since a goal is needed and `value` is none.
[[noreturn]] void raiseNotAGoal(Runtime& runtime, Value value);

/// Gives `fault` the place of `expr`, unless it has one or `expr` is bundled code.
void locate(Fault& fault, const core::Expr* expr);

}  // namespace relata::solver
