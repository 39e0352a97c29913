#pragma once

#include <memory>

#include "solver/compile/clause_index.h"
#include "solver/compile/goal_compiler.h"
#include "solver/search/matcher.h"
#include "solver/search/shortfall.h"

namespace relata::solver {

/// Runs those instructions of goal code that mean the same in every search. It is the base of the
/// searches, which see to calls and choices.
class StepRunner {
 public:
  /// The greatest so far, among the `Resolve` instructions that check for one.
  Shortfall shortfall() const { return shortfall_; }

 protected:
  StepRunner(Interpreter& interpreter, GoalCompiler& compiler)
      : interpreter_(interpreter),
        runtime_(interpreter.runtime),
        heap_(runtime_.heap),
        compiler_(compiler),
        store_(runtime_),
        matcher_(runtime_, store_) {}

  [[gnu::always_inline]] void resolve(const GoalInstruction& now) {
    const Value term = store_.walk(matcher_.build(now.operands[0]));
    matcher_.registers[now.slot] = term.mayHoldVariables() ? resolveOpen(now, term) : term;
  }

  /// The goals of two terms that are left whole to the store.
  bool test(const GoalInstruction& now) {
    using enum GoalInstruction::Op;
    const Value a = matcher_.build(now.operands[0]);
    const Value b = now.operands.size() > 1 ? matcher_.build(now.operands[1]) : a;
    if (now.op == Constrain) return store_.impose(*now.goal->constraint, a, b);
    return now.op == UnifyChecked ? store_.unifyChecked(a, b) : countCall(a, b);
  }

  void applyPrimitive(const GoalInstruction& now);
  /// Runs the Scheme code of an `Evaluate` with the registers saved, since it may collect.
  /// Afterwards the caller says again which variables are shared.
  void evaluate(const GoalInstruction& now);

  /// A continuation that goes on at `resumption`, with the `live` registers.
  [[gnu::always_inline]] Value saveFrame(const void* resumption, std::span<const Slot> live,
                                         std::size_t extraFields = 0) {
    const Value frame = heap_.object(Type::Frame, 2 + live.size() + extraFields);
    Value* field = frame.asObject().fields();
    *field++ = Value::native(resumption);
    *field++ = continuation_;
    for (const Slot slot : live) *field++ = matcher_.registers[slot];
    return frame;
  }
  /// `Code` is the type of the frame's resumption, whose `live` is what was saved.
  template <class Code>
  [[gnu::always_inline]] const Code* restoreFrame(Value frame) {
    const Value* field = frame.asObject().fields();
    const auto* next = (*field++).asNative<const Code>();
    continuation_ = *field++;
    for (const Slot slot : next->live) matcher_.registers[slot] = *field++;
    return next;
  }

  /// The first clause from `from` on that may hold, or else the end of the choice's clauses.
  [[gnu::always_inline]] const ClauseCode* firstViable(const GoalInstruction& choice,
                                                       const ClauseCode* from) {
    if (choice.index != nullptr) [[unlikely]] {
      return firstIndexed(choice, from);
    }
    const ClauseCode* const end = std::to_address(choice.clauses.end());
    while (from != end && matcher_.rejects(*from)) ++from;
    return from;
  }
  /// What finding the viable clauses costs, apart from the lookups in an index.
  static std::int64_t stepsOf(const GoalInstruction& choice) {
    return choice.index != nullptr ? 1 : static_cast<std::int64_t>(choice.clauses.size());
  }

  Interpreter& interpreter_;
  Runtime& runtime_;
  Heap& heap_;
  GoalCompiler& compiler_;
  Store store_;
  Matcher matcher_;
  /// A `Frame` object: where to go on, the next continuation, and the registers that are live
  /// there. The search traces it.
  Value continuation_ = Value::nil();

 private:
  Value resolveOpen(const GoalInstruction& now, Value term);
  bool countCall(Value most, Value counter);
  Values buildArguments(const GoalInstruction& now);
  const ClauseCode* firstIndexed(const GoalInstruction& choice, const ClauseCode* from);

  Stack<Value> arguments_;
  Shortfall shortfall_;
};

}  // namespace relata::solver
