#include "evaluate/dependencies.h"

#include <numeric>
#include <optional>

#include "expand/core/walk.h"
#include "meaning/effects.h"
#include "meaning/reach.h"

namespace relata::evaluate {
namespace {

std::optional<std::size_t> formHolding(const Program& program, const core::Expr& expr) {
  for (std::size_t index = program.forms.size(); index > 0; --index) {
    bool found = false;
    core::walk(*program.forms[index - 1].expr,
               [&](const core::Expr& part) { found = found || &part == &expr; });
    if (found) return index - 1;
  }
  return std::nullopt;
}

}  // namespace

bool givesValueOf(const core::Expr& form, const core::Run& query) {
  return core::findInTail(form, [&](const core::Expr& tail) { return &tail == &query; }) != nullptr;
}

Approach approachTo(const Program& program, const core::Expr& target) {
  const std::size_t index = formHolding(program, target).value_or(program.forms.size());
  const core::Expr& form = index < program.forms.size() ? *program.forms[index].expr : target;
  // A procedure is called after its definition, when the later definitions have been made too.
  const auto* definition = form.as<core::Define>();
  if (definition != nullptr && definition->value->kind == core::Kind::Lambda) {
    return {&target, program.forms.size()};
  }
  return {meaning::freeNamesOf(target).empty() ? &target : &form, index};
}

std::vector<std::size_t> formsNeededBy(const Program& program, const core::Expr& expr,
                                       std::size_t end) {
  const bool needsAll = meaning::readsState(program, expr, end);
  std::vector<std::size_t> needed(needsAll ? end : 0);
  std::iota(needed.begin(), needed.end(), 0);
  if (needsAll) return needed;
  for (const core::Define* definition : meaning::definitionsReachedBy(expr, end))
    needed.push_back(definition->order);
  return needed;
}

}  // namespace relata::evaluate
