#include "solver/dependencies.h"

#include <algorithm>
#include <unordered_set>

#include "expand/core/walk.h"
#include "solver/scheme/compiler.h"

namespace relata::solver {
namespace {

core::Bindings bindingsMadeBy(const core::Expr& expr) {
  if (const auto* lambda = expr.as<core::Lambda>()) return lambda->parameters;
  if (const auto* let = expr.as<core::Let>()) return let->bindings;
  if (const auto* fresh = expr.as<core::Fresh>()) return fresh->variables;
  if (const auto* project = expr.as<core::Project>()) return project->variables;
  if (const auto* query = expr.as<core::Run>()) return query->variables;
  return {};
}

bool readsState(const core::Binding& binding) {
  constexpr std::string_view readers[] = {"vector-ref", "vector->list", "unbox", "%record-ref",
                                          "make-parameter"};
  if (binding.primitive == nullptr) return binding.assigned;
  return std::ranges::count(readers, binding.primitive->name) > 0;
}

}  // namespace

std::optional<std::size_t> formHolding(const Program& program, const core::Expr& expr) {
  for (std::size_t index = program.forms.size(); index > 0; --index) {
    bool found = false;
    core::walk(*program.forms[index - 1].expr,
               [&](const core::Expr& part) { found = found || &part == &expr; });
    if (found) return index - 1;
  }
  return std::nullopt;
}

bool hasFreeVariables(const core::Expr& expr) {
  std::unordered_set<const core::Binding*> bound;
  bool found = false;
  core::walk(expr, [&](const core::Expr& part) {
    const core::Bindings made = bindingsMadeBy(part);
    bound.insert(made.begin(), made.end());
    if (const auto* lambda = part.as<core::Lambda>()) bound.insert(lambda->rest);
    const core::Binding* used = bindingUsedBy(part);
    found = found || (used != nullptr && !isTopLevel(*used) && !bound.contains(used));
  });
  return found;
}

std::vector<std::size_t> formsNeededBy(const Program& program, const core::Expr& expr,
                                       std::size_t end) {
  std::vector<bool> seen(program.bindingCount);
  std::vector<std::size_t> needed;
  bool stateful = false;
  for (std::vector<const core::Expr*> waiting = {&expr}; !waiting.empty();) {
    const core::Expr& next = *waiting.back();
    waiting.pop_back();
    core::walk(next, [&](const core::Expr& part) {
      const core::Binding* used = bindingUsedBy(part);
      if (used == nullptr || seen[used->id]) return;
      seen[used->id] = true;
      stateful = stateful || readsState(*used);
      for (const core::Define* definition : used->definitions) {
        if (definition->order >= end) continue;
        needed.push_back(definition->order);
        waiting.push_back(definition->value);
      }
    });
  }
  if (stateful) {
    needed.clear();
    for (std::size_t index = 0; index < end; ++index) needed.push_back(index);
  }
  std::ranges::sort(needed);
  return needed;
}

}  // namespace relata::solver
