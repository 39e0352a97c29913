#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "meaning/timing.h"
#include "solver/compile/term_lowering.h"

namespace relata::solver {

/// Turns the core goal forms of one relation into a goal tree, by the rules of the dialect.
///
/// In Scheme a goal is built, and later run. Wherever building has to be done by the interpreter,
/// it becomes a step of `early`, which runs when the dialect would evaluate that expression.
class GoalTreeBuilder {
 public:
  /// Gives the relation of a procedure that is called directly; it need not be lowered yet.
  using RelationOf = std::function<CompiledRelation&(const core::Lambda&)>;

  GoalTreeBuilder(Interpreter& interpreter, Purity& purity, const RelationOf& relationOf,
                  CompiledRelation& relation, bool inlines);

  void lowerProcedure(const core::Lambda& lambda);
  void lowerForm(const GoalForm& form);

 private:
  GoalTree lower(const core::Expr& expr, Steps& early);
  GoalTree lowerByKind(const core::Expr& expr, Steps& early);
  /// With its early steps at its own start.
  GoalTree lowerAlone(const core::Expr& expr);
  /// `steps`, then the goals of a form that delays them.
  GoalTree lowerDelayed(Steps steps, core::Exprs goals);
  GoalTree lowerEager(core::Exprs goals, Steps& early);

  GoalTree lowerFresh(const core::Fresh& fresh, Steps& early);
  GoalTree lowerConjunction(const core::Conjunction& conjunction, Steps& early);
  GoalTree lowerDisjunction(const core::Disjunction& disjunction, Steps& early);
  GoalTree lowerProject(const core::Project& project);
  GoalTree lowerQuery(const core::Run& query);
  GoalTree lowerCall(const core::Call& call, Steps& early);
  GoalTree lowerLet(const core::Let& let, Steps& early);
  GoalTree callValue(const core::Expr& expr, Steps& early);
  GoalTree builtIn(const BuiltinGoal& goal, std::vector<TermTree> terms, Steps goals) const;
  bool shouldInline(const core::Lambda& callee) const;

  GoalTree all(Steps goals) const { return {.goals = std::move(goals), .turns = turns_}; }
  meaning::GoalTiming timingOf(const core::Expr& form) const {
    return meaning::timingOf(form, dialect_.dialect);
  }
  /// The suspension with which a form starts, if any.
  Steps suspensionOf(const core::Expr& form) const;

  Runtime& runtime_;
  Purity& purity_;
  const RelationOf& relationOf_;
  CompiledRelation& relation_;
  TermTreeBuilder terms_;
  const DialectTraits& dialect_;
  Turns turns_;
  bool inlines_;
  std::vector<const core::Lambda*> inlining_;
};

/// How the branches of a dialect's ordinary conjunctions and disjunctions take turns.
constexpr Turns turnsOf(Dialect dialect) {
  return traitsOf(dialect).switchesAtAnswers ? Turns::AtAnswersToo : Turns::AtSuspensions;
}

}  // namespace relata::solver
