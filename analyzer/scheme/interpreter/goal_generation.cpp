// The part of the code generator for goal forms, queries and tests.

#include "meaning/timing.h"
#include "scheme/interpreter/code_generator.h"

namespace relata::scheme {

void CodeGenerator::generateGoal(const core::Expr& expr, const Destination& to) {
  const bool delays = meaning::timingOf(expr, compiler_.runtime.program.dialect).delays;
  deliver(delays ? delayedGoal(expr, to.slot) : eagerGoal(expr), to);
}

void CodeGenerator::generateQuery(const core::Run& query, const Destination& to) {
  const Operand count =
      query.count != nullptr ? evaluate(*query.count) : Operand::of(Value::boolean(false));
  const Operand goal = delayedGoal(query, newRegister());
  emit(query, Op::Nested, to.slot, &query, registersOf({count, goal}));
  deliverSlot(to);
}

void CodeGenerator::generateTestForm(const core::Test& test, const Destination& to) {
  Operands thunks;
  const bool isOwn = test.harness != nullptr;
  for (const core::Expr* part :
       {test.title, isOwn ? test.harness->use : test.actual, isOwn ? nullptr : test.expected}) {
    if (part == nullptr) {
      thunks.push_back(Operand::of(Value::boolean(false)));
      continue;
    }
    Procedure& thunk = compiler_.thunk(*part, capturedBy(*part));
    thunk.takesCaptured = false;
    thunks.push_back(closeOver(thunk, newRegister()));
  }
  emit(test, Op::Nested, to.slot, &test, registersOf(thunks));
  deliverSlot(to);
}

CodeGenerator::Operand CodeGenerator::delayedGoal(const core::Expr& expr, Register slot) {
  const GoalForm& form = compiler_.goalForm(expr, capturedBy(expr));
  return makeInstance(Type::Goal, Value::native(&form), operandsOf(form.captured), slot);
}

CodeGenerator::Operand CodeGenerator::combineGoals(GoalOperator combiner, const Operands& goals) {
  const GoalForm& form = compiler_.builtInGoal(builtinGoal(combiner));
  return makeInstance(Type::Goal, Value::native(&form), goals, newRegister());
}

/// Nests the goals to the right. `identity` stands for none.
CodeGenerator::Operand CodeGenerator::foldGoals(GoalOperator combiner, GoalOperator identity,
                                                const Operands& goals) {
  if (goals.empty()) return Operand::of(compiler_.constantGoal(builtinGoal(identity)));
  Operand folded = goals.back();
  for (std::size_t at = goals.size() - 1; at > 0; --at)
    folded = combineGoals(combiner, {goals[at - 1], folded});
  return folded;
}

CodeGenerator::Operand CodeGenerator::eagerConjunction(core::Exprs goals) {
  return foldGoals(GoalOperator::Conjoin, GoalOperator::Succeed, evaluateAll(goals));
}

CodeGenerator::Operand CodeGenerator::eagerClause(const core::Clause& clause, core::Exprs goals) {
  const Operand all = eagerConjunction(goals);
  if (compiler_.runtime.coverage == nullptr) return all;
  const Value form = Value::native(&compiler_.coverageGoal(clause));
  return combineGoals(GoalOperator::Conjoin,
                      {makeInstance(Type::Goal, form, {}, newRegister()), all});
}

CodeGenerator::Operand CodeGenerator::eagerGoal(const core::Expr& expr) {
  if (const auto* all = expr.as<core::Conjunction>()) return eagerConjunction(all->goals);
  if (const auto* any = expr.as<core::Disjunction>()) return eagerDisjunction(*any);
  const auto& fresh = *expr.as<core::Fresh>();
  for (const core::Binding* variable : fresh.variables) {
    const Register slot = newRegister();
    emit(expr, Op::Variable, slot);
    bind(*variable, Operand::in(slot));
  }
  const Operand goal = eagerConjunction(fresh.goals);
  unbind(fresh.variables);
  return goal;
}

CodeGenerator::Operand CodeGenerator::eagerDisjunction(const core::Disjunction& any) {
  using enum core::Disjunction::Style;
  Operands goals;
  if (any.style != Conda && any.style != Condu) {
    for (const core::Clause& clause : any.clauses)
      goals.push_back(eagerClause(clause, clause.goals));
    return foldGoals(GoalOperator::Disjoin, GoalOperator::Fail, goals);
  }
  for (const core::Clause& clause : any.clauses) {
    const std::size_t tests = clause.isElse || clause.goals.empty() ? 0 : 1;
    const Operand question = eagerConjunction(clause.goals.first(tests));
    goals.push_back(any.style == Condu ? combineGoals(GoalOperator::Once, {question}) : question);
    goals.push_back(eagerClause(clause, clause.goals.subspan(tests)));
  }
  Operand rest = Operand::of(compiler_.constantGoal(builtinGoal(GoalOperator::Fail)));
  for (std::size_t at = goals.size(); at > 0; at -= 2)
    rest = combineGoals(GoalOperator::IfThenElse, {goals[at - 2], goals[at - 1], rest});
  return rest;
}

}  // namespace relata::scheme
