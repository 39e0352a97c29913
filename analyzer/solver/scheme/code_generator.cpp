#include <algorithm>
#include <unordered_map>
#include <utility>

#include "meaning/timing.h"
#include "solver/scheme/compiler.h"

namespace relata::solver {
namespace {

/// Generates the instructions of one procedure.
class CodeGenerator {
 public:
  CodeGenerator(Compiler& compiler, Procedure& target) : compiler_(compiler), target_(target) {}

  void generate() {
    std::uint32_t field = 0;
    for (const core::Binding* binding : target_.captured)
      places_[binding] = {Op::Captured, ++field};
    if (const core::Lambda* lambda = target_.lambda) {
      for (const core::Binding* parameter : lambda->parameters) bind(*parameter, depth_++);
      if (lambda->rest != nullptr) bind(*lambda->rest, depth_++);
    }
    push(*target_.body, true);
    target_.frameSize = greatestDepth_ + 1;
    target_.code = std::move(code_);
  }

 private:
  using Op = Instruction::Op;
  using Intrinsic = core::Intrinsic;

  /// `growth` is the instruction's effect on the depth of the stack.
  void emit(Instruction instruction, std::int64_t growth) {
    code_.push_back(instruction);
    depth_ = static_cast<std::uint32_t>(depth_ + growth);
    greatestDepth_ = std::max(greatestDepth_, depth_);
  }

  /// An instruction that replaces `count` values with one.
  void reduce(Op op, std::size_t count, const void* operand, const core::Expr* source) {
    emit({op, static_cast<std::uint32_t>(count), Value::native(operand), source},
         1 - static_cast<std::int64_t>(count));
  }

  void pushConstant(Value value) { emit({Op::Constant, 0, value}, 1); }
  void pushPlace(const core::Binding* local) { emit(places_.at(local), 1); }
  void pushAll(core::Exprs exprs) {
    for (const core::Expr* expr : exprs) push(*expr);
  }

  void bind(const core::Binding& binding, std::uint32_t slot) {
    places_[&binding] = {Op::Local, slot};
    if (compiler_.isBoxed(binding)) emit({Op::Box, slot}, 0);
  }

  void unbind(core::Bindings bindings) {
    for (const core::Binding* binding : bindings) places_.erase(binding);
    const auto count = static_cast<std::uint32_t>(bindings.size());
    emit({Op::Slide, count}, -std::int64_t{count});
  }

  /// In tail position, the code returns the value instead of leaving it on the stack.
  void push(const core::Expr& expr, bool tail = false) {
    compiler_.runtime.spend();
    if (const auto* branch = expr.as<core::If>()) return pushIf(*branch, tail);
    if (const auto* let = expr.as<core::Let>()) return pushLet(*let, tail);
    if (const auto* sequence = expr.as<core::Sequence>()) return pushSequence(*sequence, tail);
    if (const auto* call = expr.as<core::Call>()) {
      pushCall(*call, tail);
    } else {
      pushOther(expr);
    }
    if (tail) emit({Op::Return}, 0);
  }

  void pushOther(const core::Expr& expr) {
    using enum core::Kind;
    switch (expr.kind) {
      case Constant:
        if (const auto value = compiler_.constants.valueOf(*expr.as<core::Constant>()))
          return pushConstant(*value);
        return reduce(Op::Refuse, 0, nullptr, &expr);
      case Reference:
        return pushReference(*expr.as<core::Reference>());
      case Assign:
        return pushAssignment(*expr.as<core::Assign>());
      case Lambda:
        return pushClosure(compiler_.procedure(*expr.as<core::Lambda>(), capturedBy(expr)));
      case CaseLambda:
        return pushCases(*expr.as<core::CaseLambda>());
      case List:
        return pushList(*expr.as<core::List>());
      case Fresh:
      case Conjunction:
      case Disjunction:
      case Project:
        return meaning::timingOf(expr, compiler_.runtime.program.dialect).delays
                   ? pushGoalForm(expr)
                   : pushEagerGoal(expr);
      case Run:
        pushOr(expr.as<core::Run>()->count, Value::boolean(false));
        pushGoalForm(expr);
        return reduce(Op::Run, 2, nullptr, &expr);
      case Test:
        return pushTest(*expr.as<core::Test>());
      default:
        return reduce(Op::Refuse, 0, nullptr, &expr);
    }
  }

  void pushOr(const core::Expr* expr, Value otherwise) {
    expr != nullptr ? push(*expr) : pushConstant(otherwise);
  }

  void pushReference(const core::Reference& reference) {
    const core::Binding& binding = *reference.binding;
    if (const core::Primitive* primitive = primitiveNamedBy(reference)) {
      pushConstant(compiler_.valueOf(*primitive));
    } else if (isTopLevel(binding)) {
      emit({Op::Global, binding.id, Value::absent(), &reference}, 1);
    } else if (!places_.contains(&binding)) {
      reduce(Op::Refuse, 0, nullptr, &reference);
    } else {
      pushPlace(&binding);
      if (compiler_.isBoxed(binding)) reduce(Op::Unbox, 1, nullptr, &reference);
    }
  }

  void pushAssignment(const core::Assign& assignment) {
    push(*assignment.value);
    if (isTopLevel(*assignment.binding)) {
      return emit({Op::SetGlobal, assignment.binding->id, Value::absent(), &assignment}, 0);
    }
    if (!places_.contains(assignment.binding)) return reduce(Op::Refuse, 1, nullptr, &assignment);
    pushPlace(assignment.binding);
    reduce(Op::SetBox, 2, nullptr, &assignment);
  }

  BindingList capturedBy(const core::Expr& expr) {
    return compiler_.capturedBy(expr,
                                [&](const core::Binding* used) { return places_.contains(used); });
  }

  void pushClosure(const Procedure& procedure) {
    for (const core::Binding* binding : procedure.captured) pushPlace(binding);
    reduce(Op::Closure, procedure.captured.size(), &procedure, procedure.body);
  }

  void pushCases(const core::CaseLambda& cases) {
    const BindingList captured = capturedBy(cases);
    Procedure* first = nullptr;
    for (auto lambda = cases.cases.rbegin(); lambda != cases.cases.rend(); ++lambda) {
      Procedure* next = std::exchange(first, &compiler_.procedure(**lambda, captured));
      first->nextCase = next;
    }
    first != nullptr ? pushClosure(*first) : reduce(Op::Refuse, 0, nullptr, &cases);
  }

  void pushList(const core::List& list) {
    pushAll(list.items);
    pushOr(list.tail, Value::nil());
    reduce(Op::List, list.items.size() + 1, nullptr, &list);
  }

  void pushCall(const core::Call& call, bool tail) {
    const std::size_t count = call.arguments.size();
    const core::Primitive* primitive = primitiveNamedBy(*call.callee);
    if (primitive != nullptr && accepts(*primitive, count)) {
      const PrimitiveEntry& entry = compiler_.entryOf(*primitive);
      if (entry.form != nullptr || entry.function != nullptr) {
        pushAll(call.arguments);
        if (entry.form != nullptr) return reduce(Op::Goal, count, entry.form, &call);
        return reduce(Op::Primitive, count, &entry, &call);
      }
    }
    push(*call.callee);
    pushAll(call.arguments);
    reduce(tail ? Op::TailCall : Op::Call, count + 1, nullptr, &call);
  }

  void landJump(std::size_t jump) {
    code_[jump].number = static_cast<std::uint32_t>(code_.size() - jump - 1);
  }

  void pushIf(const core::If& branch, bool tail) {
    push(*branch.test);
    const std::size_t toAlternative = code_.size();
    emit({Op::JumpIfFalse}, -1);
    push(*branch.consequent, tail);
    const std::size_t toEnd = code_.size();
    emit({Op::Jump}, -1);
    landJump(toAlternative);
    if (branch.alternative != nullptr) {
      push(*branch.alternative, tail);
    } else {
      pushConstant(Value::unspecified());
      if (tail) emit({Op::Return}, 0);
    }
    landJump(toEnd);
  }

  void pushLet(const core::Let& let, bool tail) {
    std::uint32_t slot = depth_;
    if (let.recursive) {
      for (const core::Binding* binding : let.bindings) {
        compiler_.markRecursive(*binding);
        pushConstant(Value::absent());
        bind(*binding, slot++);
      }
      for (std::size_t at = 0; at < let.bindings.size(); ++at) {
        push(*let.values[at]);
        pushPlace(let.bindings[at]);
        reduce(Op::SetBox, 2, nullptr, &let);
        emit({Op::Drop}, -1);
      }
    } else {
      pushAll(let.values);
      for (const core::Binding* binding : let.bindings) bind(*binding, slot++);
    }
    push(*let.body, tail);
    unbind(let.bindings);
  }

  void pushSequence(const core::Sequence& sequence, bool tail) {
    for (const core::Expr* item : sequence.items.first(sequence.items.size() - 1)) {
      push(*item);
      emit({Op::Drop}, -1);
    }
    push(*sequence.items.back(), tail);
  }

  void pushTest(const core::Test& test) {
    for (const core::Expr* part : {test.title, test.actual, test.expected}) {
      part != nullptr ? pushClosure(compiler_.thunk(*part, capturedBy(*part)))
                      : pushConstant(Value::boolean(false));
    }
    reduce(Op::Test, 3, nullptr, &test);
  }

  void pushGoalForm(const core::Expr& expr) {
    const GoalForm& form = compiler_.goalForm(expr, capturedBy(expr));
    for (const core::Binding* binding : form.captured) pushPlace(binding);
    reduce(Op::Goal, form.captured.size(), &form, &expr);
  }

  void combineGoals(GoalOperator op, std::size_t count) {
    reduce(Op::Goal, count, &compiler_.builtInGoal(builtinGoal(op)), nullptr);
  }

  /// Nests the top `count` goals to the right. `identity` stands for none.
  void foldGoals(GoalOperator combiner, GoalOperator identity, std::size_t count) {
    if (count == 0) pushConstant(compiler_.constantGoal(builtinGoal(identity)));
    for (; count > 1; --count) combineGoals(combiner, 2);
  }

  void pushConjunction(core::Exprs goals) {
    pushAll(goals);
    foldGoals(GoalOperator::Conjoin, GoalOperator::Succeed, goals.size());
  }

  void pushClause(const core::Clause& clause, core::Exprs goals) {
    if (compiler_.runtime.options.coverage == nullptr) return pushConjunction(goals);
    reduce(Op::Goal, 0, &compiler_.coverageGoal(clause), nullptr);
    pushConjunction(goals);
    combineGoals(GoalOperator::Conjoin, 2);
  }

  void pushEagerGoal(const core::Expr& expr) {
    if (const auto* all = expr.as<core::Conjunction>()) return pushConjunction(all->goals);
    if (const auto* any = expr.as<core::Disjunction>()) return pushEagerDisjunction(*any);
    const auto& fresh = *expr.as<core::Fresh>();
    for (const core::Binding* variable : fresh.variables) {
      reduce(Op::Variable, 0, nullptr, &expr);
      bind(*variable, depth_ - 1);
    }
    pushConjunction(fresh.goals);
    unbind(fresh.variables);
  }

  void pushEagerDisjunction(const core::Disjunction& any) {
    using enum core::Disjunction::Style;
    if (any.style != Conda && any.style != Condu) {
      for (const core::Clause& clause : any.clauses) pushClause(clause, clause.goals);
      return foldGoals(GoalOperator::Disjoin, GoalOperator::Fail, any.clauses.size());
    }
    for (const core::Clause& clause : any.clauses) {
      const std::size_t tests = clause.isElse || clause.goals.empty() ? 0 : 1;
      pushConjunction(clause.goals.first(tests));
      if (any.style == Condu) combineGoals(GoalOperator::Once, 1);
      pushClause(clause, clause.goals.subspan(tests));
    }
    pushConstant(compiler_.constantGoal(builtinGoal(GoalOperator::Fail)));
    for (std::size_t left = any.clauses.size(); left > 0; --left)
      combineGoals(GoalOperator::IfThenElse, 3);
  }

  Compiler& compiler_;
  Procedure& target_;
  std::vector<Instruction> code_;
  /// For each variable in scope, the instruction that pushes it, or its box.
  std::unordered_map<const core::Binding*, Instruction> places_;
  std::uint32_t depth_ = 1;
  std::uint32_t greatestDepth_ = 1;
};

}  // namespace

void Compiler::compile(Procedure& procedure) { CodeGenerator(*this, procedure).generate(); }

}  // namespace relata::solver
