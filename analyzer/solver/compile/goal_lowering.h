#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "solver/compile/term_lowering.h"

namespace relata::solver {

/// Turns the core goal forms of one relation into a goal tree, by the rules of the dialect.
///
/// In Scheme a goal is built, and later run. Wherever building has to be done by the interpreter,
/// it becomes a step of `early`, which runs when the dialect would evaluate that expression.
class GoalLowering {
 public:
  /// Gives the relation of a procedure that is called directly; it need not be lowered yet.
  using RelationOf = std::function<Relation&(const core::Lambda&)>;

  GoalLowering(Interpreter& interpreter, Purity& purity, const RelationOf& relationOf,
               Relation& relation, bool inlines);

  void lowerProcedure(const core::Lambda& lambda);
  void lowerForm(const GoalForm& form);

 private:
  Goal lower(const core::Expr& expr, Steps& early);
  Goal lowerByKind(const core::Expr& expr, Steps& early);
  /// With its early steps at its own start.
  Goal lowerAlone(const core::Expr& expr);
  /// `steps`, then the goals of a form that delays them.
  Goal lowerDelayed(Steps steps, core::Exprs goals);
  Goal lowerEager(core::Exprs goals, Steps& early);

  Goal lowerFresh(const core::Fresh& fresh, Steps& early);
  Goal lowerConjunction(const core::Conjunction& conjunction, Steps& early);
  Goal lowerDisjunction(const core::Disjunction& disjunction, Steps& early);
  Goal lowerProject(const core::Project& project);
  Goal lowerQuery(const core::Run& query);
  Goal lowerCall(const core::Call& call, Steps& early);
  Goal lowerLet(const core::Let& let, Steps& early);
  Goal callValue(const core::Expr& expr, Steps& early);
  Goal builtIn(core::Intrinsic intrinsic, std::vector<Term> terms, Steps goals) const;
  bool shouldInline(const core::Lambda& callee) const;

  Goal all(Steps goals) const { return {.goals = std::move(goals), .turns = turns_}; }
  /// A suspension in `dialect`, and nothing in the others.
  Steps suspendIn(Dialect dialect) const;

  Runtime& runtime_;
  Purity& purity_;
  const RelationOf& relationOf_;
  Relation& relation_;
  TermLowering terms_;
  Dialect dialect_;
  Turns turns_;
  bool inlines_;
  std::vector<const core::Lambda*> inlining_;
};

/// How the branches of a dialect's ordinary conjunctions and disjunctions take turns.
constexpr Turns turnsOf(Dialect dialect) {
  return dialect == Dialect::Faster ? Turns::AtAnswersToo : Turns::AtSuspensions;
}

}  // namespace relata::solver
