#include "evaluate/dependencies.h"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "expand/core/walk.h"

namespace relata::evaluate {
namespace {

core::Bindings bindingsMadeBy(const core::Expr& expr) {
  if (const auto* lambda = expr.as<core::Lambda>()) return lambda->parameters;
  if (const auto* let = expr.as<core::Let>()) return let->bindings;
  if (const auto* fresh = expr.as<core::Fresh>()) return fresh->variables;
  if (const auto* project = expr.as<core::Project>()) return project->variables;
  if (const auto* query = expr.as<core::Run>()) return query->variables;
  return {};
}

bool isChangeable(const core::Binding& binding) {
  constexpr std::string_view readers[] = {"vector-ref", "vector->list", "vector-copy",
                                          "unbox",      "%record-ref",  "%make-parameter"};
  if (binding.primitive == nullptr) return binding.assigned;
  return std::ranges::count(readers, binding.primitive->name) > 0;
}

/// Whether any code may be reading state: `eval` can reach every name, and nearly all code reads
/// pairs or strings.
bool changesPlainData(const Program& program) {
  constexpr std::string_view writers[] = {"set-car!", "set-cdr!", "string-set!",
                                          "bytevector-u8-set!", "%record-type-property!"};
  bool found = program.environment != nullptr;
  for (const TopLevelForm& form : program.forms) {
    core::walk(*form.expr, [&](const core::Expr& part) {
      const core::Binding* used = bindingUsedBy(part);
      found = found || (used != nullptr && used->primitive != nullptr &&
                        std::ranges::count(writers, used->primitive->name) > 0);
    });
  }
  return found;
}

struct Reach {
  std::vector<const core::Define*> definitions = {};
  bool readsState = false;
};

/// Follows only the definitions before `end`.
Reach reachOf(const Program& program, const core::Expr& expr, std::size_t end) {
  std::vector<bool> seen(program.bindingCount);
  Reach reach;
  for (std::vector<const core::Expr*> waiting = {&expr}; !waiting.empty();) {
    const core::Expr& next = *waiting.back();
    waiting.pop_back();
    core::walk(next, [&](const core::Expr& part) {
      const core::Binding* used = bindingUsedBy(part);
      if (used == nullptr || seen[used->id]) return;
      seen[used->id] = true;
      reach.readsState = reach.readsState || isChangeable(*used);
      for (const core::Define* definition : used->definitions) {
        if (definition->order >= end) continue;
        reach.definitions.push_back(definition);
        waiting.push_back(definition->value);
      }
    });
  }
  return reach;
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

bool givesValueOf(const core::Expr& form, const core::Run& query) {
  if (const auto* let = form.as<core::Let>()) return givesValueOf(*let->body, query);
  if (const auto* sequence = form.as<core::Sequence>())
    return givesValueOf(*sequence->items.back(), query);
  if (const auto* branch = form.as<core::If>()) {
    return givesValueOf(*branch->consequent, query) ||
           (branch->alternative != nullptr && givesValueOf(*branch->alternative, query));
  }
  return &form == &query;
}

std::vector<const core::Define*> definitionsReachedBy(const Program& program,
                                                      const core::Expr& expr) {
  return reachOf(program, expr, program.forms.size()).definitions;
}

bool readsState(const Program& program, const core::Expr& expr) {
  return reachOf(program, expr, program.forms.size()).readsState || changesPlainData(program);
}

Approach approachTo(const Program& program, const core::Expr& target) {
  const std::size_t index = formHolding(program, target).value_or(program.forms.size());
  const core::Expr& form = index < program.forms.size() ? *program.forms[index].expr : target;
  // A procedure is called after its definition, when the later definitions have been made too.
  const auto* definition = form.as<core::Define>();
  if (definition != nullptr && definition->value->kind == core::Kind::Lambda) {
    return {&target, program.forms.size()};
  }
  return {hasFreeVariables(target) ? &form : &target, index};
}

std::vector<std::size_t> formsNeededBy(const Program& program, const core::Expr& expr,
                                       std::size_t end) {
  const Reach reach = reachOf(program, expr, end);
  const bool needsAll = reach.readsState || changesPlainData(program);
  std::vector<std::size_t> needed(needsAll ? end : 0);
  std::iota(needed.begin(), needed.end(), 0);
  if (needsAll) return needed;
  for (const core::Define* definition : reach.definitions) needed.push_back(definition->order);
  std::ranges::sort(needed);
  return needed;
}

}  // namespace relata::evaluate
