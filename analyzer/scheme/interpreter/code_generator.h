#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "scheme/interpreter/assembler.h"
#include "scheme/interpreter/compiler.h"
#include "scheme/interpreter/recursion.h"

namespace relata::scheme {

struct InlinePrimitive;

/// Generates the instructions of one procedure.
///
/// Each expression is told where its value and then control should go, so tests become branches
/// and no value is moved twice. Constants and variables cost no instruction until they are used.
class CodeGenerator {
 public:
  CodeGenerator(Compiler& compiler, const Procedure& target)
      : compiler_(compiler), target_(target), loopFinder_(compiler.runtime) {}

  Code generate();
  Word frameSize() const { return greatestDepth_ + slotsCopiedTogether; }

 private:
  using Label = Assembler::Label;

  /// A constant, or else a register.
  struct Operand {
    std::optional<Value> constant;
    Register place = 0;

    static Operand of(Value value) { return {value}; }
    static Operand in(Register holder) { return {std::nullopt, holder}; }
  };
  using Operands = std::vector<Operand>;

  struct Destination {
    enum class Kind : std::uint8_t {
      Caller,   ///< return the value
      InSlot,   ///< put it in `slot`, and go to `next`
      Nowhere,  ///< go to `next`
      Branch,   ///< go to `otherwise` if it is `#f`, and else to `next`
    };
    Kind kind = Kind::Caller;
    /// Once the value is known, this register and those above it are free.
    Register slot = 0;
    Label next = {};
    Label otherwise = {};
  };

  /// A named `let` that runs in this frame, with its variables from `first` up.
  struct Loop {
    Label head;
    Register first;
  };

  // code_generator.cpp
  template <class... Parts>
  void emit(const core::Expr& source, Op op, const Parts&... parts) {
    assembler_.emit(inlinedAt_ != nullptr && source.span.isBundled() ? inlinedAt_ : &source, op,
                    parts...);
  }
  Register newRegister();
  Register registerOf(const Operand& operand);
  std::vector<Register> registersOf(const Operands& operands);
  void move(Register to, const Operand& from);
  void deliver(const Operand& value, const Destination& to);
  void deliverSlot(const Destination& to) { deliver(Operand::in(to.slot), to); }
  std::optional<Operand> atHand(const core::Expr& expr);
  Operand evaluate(const core::Expr& expr);
  Operands evaluateAll(core::Exprs exprs);
  void branch(const core::Expr& test, Label ifTrue, Label ifFalse);
  void generate(const core::Expr& expr, const Destination& to);
  void generateByKind(const core::Expr& expr, const Destination& to);
  void generateReference(const core::Reference& reference, const Destination& to);
  void generateAssignment(const core::Assign& assignment, const Destination& to);
  void generateIf(const core::If& choice, const Destination& to);
  void generateSequence(const core::Sequence& sequence, const Destination& to);
  void generateLet(const core::Let& let, const Destination& to);
  void generateLetrec(const core::Let& let, const Destination& to);
  void generateWith(core::Bindings bindings, const Operands& values, const core::Expr& body,
                    const Destination& to);
  void bind(const core::Binding& binding, const Operand& value);
  void unbind(core::Bindings bindings);
  void refuse(const core::Expr& expr);
  BindingList capturedBy(const core::Expr& expr);
  Procedure* procedureOf(const core::Expr& expr);
  /// These write `slot`, unless the value is a constant.
  Operand closeOver(Procedure& procedure, Register slot);
  Operand makeInstance(Type type, Value first, const Operands& others, Register slot);
  Operands operandsOf(const BindingList& captured) const;

  // call_generation.cpp
  void generateCall(const core::Call& call, const Destination& to);
  void emitCall(const core::Call& call, const Operand& callee, const Operands& arguments,
                const Destination& to);
  void generateApplied(const core::Lambda& lambda, const Operands& arguments,
                       const Destination& to);
  bool mayInline(const Procedure& callee);
  bool generateReceive(const core::Call& call, const Destination& to);
  void generateLoop(const core::Let& let, const Destination& to);
  void generateRepeat(const core::Call& call, const Loop& loop);

  // primitive_generation.cpp
  void generatePrimitive(const core::Call& call, const PrimitiveEntry& entry,
                         const Operands& arguments, const Destination& to);
  bool generateInline(const core::Call& call, const PrimitiveEntry& entry,
                      const InlinePrimitive& how, Operands arguments, const Destination& to);
  void generateSameness(const core::Call& call, Op op, Operands arguments, const Destination& to);
  bool generateMembership(const core::Call& call, const Operands& arguments, const Destination& to);
  void generateList(const Operands& itemsAndTail, const Destination& to);
  template <class... Parts>
  void generateTest(const core::Call& call, const Destination& to, Op op, const Parts&... parts);

  // goal_generation.cpp
  void generateGoal(const core::Expr& expr, const Destination& to);
  void generateQuery(const core::Run& query, const Destination& to);
  void generateTestForm(const core::Test& test, const Destination& to);
  Operand delayedGoal(const core::Expr& expr, Register slot);
  Operand eagerGoal(const core::Expr& expr);
  Operand eagerDisjunction(const core::Disjunction& any);
  Operand eagerClause(const core::Clause& clause, core::Exprs goals);
  Operand eagerConjunction(core::Exprs goals);
  Operand foldGoals(GoalOperator combiner, GoalOperator identity, const Operands& goals);
  Operand combineGoals(GoalOperator combiner, const Operands& goals);

  Compiler& compiler_;
  const Procedure& target_;
  Assembler assembler_;
  LoopFinder loopFinder_;
  /// For each variable in scope, its value or its box.
  std::unordered_map<const core::Binding*, Operand> variables_;
  std::unordered_map<const core::Binding*, Loop> loops_;
  /// The procedures whose bodies are being generated in place of calls.
  std::vector<const core::Expr*> inlining_;
  /// The innermost such call that the user wrote.
  const core::Expr* inlinedAt_ = nullptr;
  std::size_t nodesInlined_ = 0;
  /// The first free register.
  Register depth_ = 0;
  Register greatestDepth_ = 0;
};

}  // namespace relata::scheme
