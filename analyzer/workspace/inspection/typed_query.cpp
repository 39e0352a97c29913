#include "workspace/inspection/typed_query.h"

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/core/walk.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/runnables.h"

namespace relata::workspace {
namespace {

constexpr std::string_view queryAdvice =
    "A query is a `run` or `run*` form, or goals such as (== x 'tea).";

/// Empty for what may be a goal.
std::string whyNotAGoal(const Program& program, const core::Expr& form) {
  if (const auto* opaque = form.as<core::Opaque>()) {
    return format("The query cannot be run: {}", opaque->reason);
  }
  const auto* call = form.as<core::Call>();
  const auto* callee = (call != nullptr ? call->callee : &form)->as<core::Reference>();
  if (callee != nullptr && isUnbound(*callee->binding)) {
    return format("`{}` is not defined in this file.", callee->binding->name.text());
  }
  const BuiltinName* builtin =
      callee != nullptr && isBuiltin(*callee->binding)
          ? findBuiltinName(callee->binding->name.text(), program.dialect, program.host)
          : nullptr;
  const bool isScheme = (builtin != nullptr && kindOf(*builtin) == NameKind::Procedure) ||
                        form.kind == core::Kind::Define || form.kind == core::Kind::Constant;
  return std::string(isScheme ? queryAdvice : "");
}

/// Adds the unbound names that are not called, in the order of their first use.
void addUnknowns(const core::Expr& goal, std::vector<std::string_view>& names) {
  std::set<const core::Expr*> callees;
  core::walk(goal, [&](const core::Expr& expr) {
    if (const auto* call = expr.as<core::Call>()) callees.insert(call->callee);
    const auto* reference = expr.as<core::Reference>();
    if (reference == nullptr || expr.generated || !isUnbound(*reference->binding)) return;
    const std::string_view name = expr.span.text();
    if (!callees.contains(&expr) && std::ranges::find(names, name) == names.end()) {
      names.push_back(name);
    }
  });
}

}  // namespace

TypedQuery expandTypedQuery(const Revision& revision, const std::string& text,
                            const std::stop_token& cancellation) {
  const auto expand = [&](std::string query) {
    TypedQuery typed{revision.expand(revision.file(), std::move(query), cancellation)};
    typed.run = addedQuery(*typed.program);
    if (typed.run == nullptr) typed.problem = queryAdvice;
    return typed;
  };
  TypedQuery written = expand(text);
  if (written.run != nullptr) return written;

  std::vector<std::string_view> goals;
  std::vector<std::string_view> unknowns;
  for (const TopLevelForm& form : written.program->forms) {
    if (form.origin != Origin::Query) continue;
    if (std::string problem = whyNotAGoal(*written.program, *form.expr); !problem.empty()) {
      return {.program = written.program, .problem = std::move(problem)};
    }
    goals.push_back(form.expr->span.text());
    addUnknowns(*form.expr, unknowns);
  }
  if (goals.empty()) return written;
  if (unknowns.empty()) unknowns.emplace_back("q");
  return expand(format("(run* ({}) {})", join(unknowns, " "), join(goals, " ")));
}

}  // namespace relata::workspace
