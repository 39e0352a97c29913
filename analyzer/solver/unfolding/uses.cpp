#include "solver/unfolding/uses.h"

#include <unordered_set>

#include "expand/core/walk.h"
#include "solver/compile/purity.h"

namespace relata::solver {
namespace {

using NameSet = std::unordered_set<const core::Binding*>;

/// With `isTerm`, the value of `expr` goes straight into a unification or a constraint.
void addComputedNames(const core::Expr& expr, bool isTerm, NameSet& names) {
  using enum core::Intrinsic;
  if (const auto* name = expr.as<core::Reference>(); name != nullptr && !isTerm)
    names.insert(name->binding);
  const auto* call = expr.as<core::Call>();
  const core::Intrinsic called = call != nullptr ? intrinsicCalledBy(*call) : None;
  const bool builds =
      expr.kind == core::Kind::List || called == Cons || called == List || called == ListStar;
  const BuiltinGoal* goal = call != nullptr ? goalPackedBy(*call) : nullptr;
  const bool holdsTerms = (goal != nullptr && goal->goalCount == 0) || (isTerm && builds);
  core::forEachChild(expr,
                     [&](const core::Expr& part) { addComputedNames(part, holdsTerms, names); });
}

}  // namespace

std::vector<Use> usesOf(const GoalTree& goal) {
  std::vector<Use> uses;
  if (!isProject(goal)) return uses;
  const auto& project = *goal.source->as<core::Project>();
  NameSet computed;
  for (const core::Expr* part : project.goals) addComputedNames(*part, false, computed);
  auto name = project.variables.begin();
  for (const GoalTree& step : goal.goals) {
    if (step.kind != GoalTree::Kind::Resolve) continue;
    if (computed.contains(*name)) uses.push_back({*name, &step});
    ++name;
  }
  return uses;
}

}  // namespace relata::solver
