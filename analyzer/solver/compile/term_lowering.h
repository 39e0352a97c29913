#pragma once

#include <vector>

#include "solver/compile/goal_code.h"
#include "solver/compile/purity.h"

namespace relata::solver {

using Steps = std::vector<Goal>;

/// Turns the expressions of one relation into terms, and keeps its variables' slots.
/// What a term needs computed first is added to `early`, in the order of evaluation.
class TermLowering {
 public:
  TermLowering(Interpreter& interpreter, Purity& purity, Relation& relation)
      : compiler_(interpreter.compiler), purity_(purity), relation_(relation) {}

  Term lower(const core::Expr& expr, Steps& early) { return lowerNested(expr, 0, early); }
  std::vector<Term> lowerAll(core::Exprs exprs, Steps& early);

  /// The next slot holds the binding's value, or its box.
  void bindParameter(const core::Binding& binding) {
    relation_.scope[&binding] = Term::in(relation_.slotCount++);
  }
  void bind(const core::Binding& binding, Term value, Steps& early);
  std::vector<Term> declare(core::Bindings variables, Steps& early);
  /// Gives `step` a new slot to set, and adds it.
  Term compute(Goal step, Steps& early);

 private:
  Term lowerNested(const core::Expr& expr, std::size_t depth, Steps& early);
  Term lowerList(const core::Expr& whole, core::Exprs items, const core::Expr* tail,
                 std::size_t depth, Steps& early);
  Term lowerCall(const core::Call& call, std::size_t depth, Steps& early);
  Term lowerReference(const core::Reference& reference, Steps& early);
  Term evaluate(const core::Expr& expr, Steps& early);

  Compiler& compiler_;
  Purity& purity_;
  Relation& relation_;
};

}  // namespace relata::solver
