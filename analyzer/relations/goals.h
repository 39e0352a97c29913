#pragma once

#include <cstdint>
#include <functional>

#include "expand/core/program.h"
#include "meaning/definitions.h"
#include "relations/relation_builder.h"
#include "relations/terms.h"

namespace relata::relations {

/// Lowers the bodies of relations to goals, one after another.
class GoalLowering {
 public:
  /// Gives the relation that a definition is at a moment, to be lowered later; or `none`.
  using Linker = std::function<RelationId(const Definition&, Moment)>;

  GoalLowering(meaning::CodeAnalysis& code, Linker linker);

  /// Fills in the body of `relation`, whose text is in `form`, as it behaves at `moment`.
  void lower(Relation& relation, std::uint32_t form, Moment moment, Arena& arena);

 private:
  /// A goal under construction, and where its children start on the builder's stack.
  struct Open {
    GoalId id = 0;
    std::size_t base = 0;
  };

  Open open(Goal::Kind kind, const core::Expr& expr);
  GoalId close(Open goal);
  GoalId leaf(Goal::Kind kind, const core::Expr& expr, std::size_t terms);
  void push(std::uint32_t item) { builder_.stack.push_back(item); }
  void pushAll(core::Exprs goals);
  Goal& at(GoalId id) { return builder_.goals[id]; }

  GoalId goal(const core::Expr& expr);
  GoalId conjunction(const core::Expr& expr, core::Bindings fresh, core::Exprs goals);
  GoalId disjunction(const core::Disjunction& disjunction);
  GoalId project(const core::Project& project);
  GoalId conditional(const core::If& branch);
  GoalId guarded(const core::If& branch, TermId test, bool negated);
  GoalId let(const core::Let& let);
  GoalId sequence(const core::Sequence& sequence);
  GoalId named(const core::Reference& reference);
  GoalId call(const core::Call& call);
  GoalId builtin(const BuiltinGoal& row, const core::Expr& expr, core::Exprs arguments);
  GoalId atomic(const BuiltinGoal& row, const core::Expr& expr, std::size_t terms);
  GoalId choice(Goal::Kind kind, const core::Expr& expr, core::Exprs goals,
                std::size_t firstClauseSize);
  GoalId member(const core::Call& call);
  GoalId relationCall(const core::Expr& expr, const Definition& callee, core::Exprs arguments);
  GoalId unknown(Goal::Kind kind, const core::Expr& expr);
  core::Bindings capturesOf(const core::Expr& value, const core::Binding* binding);

  const Program& program_;
  Definitions& definitions_;
  Linker linker_;
  RelationBuilder builder_;
  TermLowering terms_;
  GoalId parent_ = none;
};

}  // namespace relata::relations
