#pragma once

#include <vector>

#include "solver/compile/goal_code.h"
#include "solver/compile/purity.h"

namespace relata::solver {

using Steps = std::vector<GoalTree>;

/// Turns the expressions of one relation into terms, and keeps its variables' slots.
/// What a term needs computed first is added to `early`, in the order of evaluation.
class TermTreeBuilder {
 public:
  TermTreeBuilder(Interpreter& interpreter, Purity& purity, CompiledRelation& relation)
      : compiler_(interpreter.compiler), purity_(purity), relation_(relation) {}

  TermTree lower(const core::Expr& expr, Steps& early) { return lowerNested(expr, 0, early); }
  std::vector<TermTree> lowerAll(core::Exprs exprs, Steps& early);

  /// The next slot holds the binding's value, or its box.
  void bindParameter(const core::Binding& binding) {
    relation_.scope[&binding] = TermTree::in(relation_.slotCount++);
  }
  void bind(const core::Binding& binding, TermTree value, Steps& early);
  std::vector<TermTree> declare(core::Bindings variables, Steps& early);
  /// Gives `step` a new slot to set, and adds it.
  TermTree compute(GoalTree step, Steps& early);

 private:
  TermTree lowerNested(const core::Expr& expr, std::size_t depth, Steps& early);
  TermTree lowerList(const core::Expr& whole, core::Exprs items, const core::Expr* tail,
                     std::size_t depth, Steps& early);
  TermTree lowerCall(const core::Call& call, std::size_t depth, Steps& early);
  TermTree lowerReference(const core::Reference& reference, Steps& early);
  TermTree evaluate(const core::Expr& expr, Steps& early);

  Compiler& compiler_;
  Purity& purity_;
  CompiledRelation& relation_;
};

}  // namespace relata::solver
