#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "scheme/interpreter/compiler.h"

namespace relata::scheme {

/// Runs Scheme code on a stack of its own, with proper tail calls and full continuations.
/// Any call can collect garbage.
class Interpreter final : private Roots {
 public:
  /// What the interpreter hands to others.
  class Delegate {
   public:
    virtual ~Delegate() = default;
    /// `goal` has the query as its form.
    virtual Value runQuery(const core::Run& query, Value count, Value goal) = 0;
    /// `thunks` are the title, the actual value or a harness's whole use, and the expected value;
    /// `#f` for a missing part.
    virtual Value runTest(const core::Test& test, RootedValues& thunks) = 0;
  };

  Interpreter(Runtime& shared, Delegate& delegate);

  /// Evaluates an expression that has no free local variables, or carries out a definition.
  Value evaluate(const core::Expr& expr);
  /// `arguments` are copied before anything can move.
  Value call(Value procedure, Values arguments = {});
  /// Calls a thunk of the compiler's with the values of what it captures.
  Value callThunk(Procedure& thunk, Values captured) {
    return call(compiler.constantClosure(thunk), captured);
  }

  /// Absent while the global is undefined.
  Value global(std::uint32_t id) const { return compiler.globals[id]; }
  /// Changes whenever a definition replaces another.
  std::uint64_t redefinitions() const { return redefinitions_; }
  /// Makes later uses of the name end as its definition did.
  void noteFailedDefinition(const core::Define& definition, const Ending& ending);

  Runtime& runtime;
  Compiler compiler;
  /// For `eval`: the top-level forms that a datum stands for, which must outlive the interpreter.
  std::function<std::vector<const core::Expr*>(Value datum)> expand;

 private:
  /// An instruction, and the frame that it runs in. The stack moves as it grows, and only
  /// `position_` moves with it.
  struct Position {
    const Word* code = nullptr;
    Value* frame = nullptr;
  };
  class Level;
  struct Escape;

  // interpreter.cpp
  void traceRoots(Heap& heap) override;
  std::size_t externalBytes() const override;
  std::size_t indexOf(const Value* slot) const {
    return static_cast<std::size_t>(slot - stack_.data());
  }
  /// Makes room for `slots` from `frame` up, and gives where `frame` is then.
  Value* reserve(Value* frame, std::size_t slots);
  void define(std::uint32_t id, Value value);
  Position runNested(const Word* code, Value* frame);
  Value undefinedGlobal(const core::Expr& use);
  [[noreturn]] void refuse(const core::Expr& expr);

  // dispatch.cpp
  Value dispatch(Position start);
  Value applyFunction(Position at, const PrimitiveEntry& entry, Values arguments);

  // application.cpp
  Position enter(Value* frame, std::size_t count);
  Position enterClosure(Value* frame, std::size_t count);
  Position enterParameter(Value* frame, std::size_t count);
  std::optional<Position> applyControl(const PrimitiveEntry& entry, Value*& frame,
                                       std::size_t& count);
  Position consume(Value* frame);
  Value* replaceCall(Value* frame, const std::vector<Value>& calleeAndArguments);
  Value thunksOf(Value datum);
  static Position returning(Value* frame, Value result);

  // control.cpp
  Value* firstFrame();
  static void clearDeadRegisters(Value* frame);
  Value capture(Value* frame);
  Position resume(Value continuation, Value result);
  Position underflow();
  void locateInStack(Fault& fault) const;
  bool callsHandler(Fault& fault);
  void unwind();
  Position interruptQuery();

  Delegate& delegate_;
  std::unordered_map<std::uint32_t, Ending> failedDefinitions_;
  std::uint64_t redefinitions_ = 0;
  std::vector<Value> stack_;
  /// The slots that the collector visits. It is kept right only where that can run.
  std::size_t top_ = 0;
  /// The last instruction that left the interpreter's loop, and so may have failed.
  Position position_;
  /// The innermost `call` in progress.
  Level* level_ = nullptr;
  std::uint64_t levelsStarted_ = 0;
  /// Scratch space for the arguments of one call.
  std::vector<Value> gathered_;
  /// The primitive `void`.
  Value doNothing_;
  /// What is called when the timer is due.
  Value timerHandler_ = Value::nil();
  /// The object that a handler was last given, and where it was first raised.
  Value handled_ = Value::absent();
  Ending handledEnding_;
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

}  // namespace relata::scheme
