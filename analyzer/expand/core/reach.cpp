#include "expand/core/reach.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "expand/core/walk.h"

namespace relata::core {

std::vector<const Define*> definitionsReachedBy(Exprs roots, std::size_t end) {
  std::vector<const Define*> reached;
  std::unordered_set<const Binding*> seen;
  const auto follow = [&](const Expr& part) {
    const Binding* used = bindingUsedBy(part);
    if (used == nullptr || used->definitions.empty() || !seen.insert(used).second) return;
    for (const Define* definition : used->definitions) {
      if (definition->order < end) reached.push_back(definition);
    }
  };
  for (const Expr* root : roots) walk(*root, follow);
  for (std::size_t next = 0; next < reached.size();) walk(*reached[next++]->value, follow);
  std::ranges::sort(reached, {}, &Define::order);
  return reached;
}

bool namesGoal(const Expr& part) {
  const Binding* used = bindingUsedBy(part);
  return part.kind == Kind::Run ||
         (used != nullptr && !isLocal(*used) && findBuiltinGoal(used->name.text()) != nullptr);
}

Reaches::Reaches(const Program& program, std::function<bool(const Expr&)> isSought)
    : isSought_(std::move(isSought)), leadsToPart_(program.bindingCount) {
  using Use = std::pair<std::uint32_t, std::uint32_t>;
  std::vector<std::uint32_t> waiting;
  std::vector<Use> usedBy;
  for (const TopLevelForm& form : program.forms) {
    const auto* definition = form.expr->as<Define>();
    if (definition == nullptr) continue;
    walk(*definition, [&](const Expr& part) {
      if (isSought_(part)) waiting.push_back(definition->binding->id);
      const Binding* used = bindingUsedBy(part);
      if (used != nullptr && !used->definitions.empty())
        usedBy.emplace_back(used->id, definition->binding->id);
    });
  }
  if (!waiting.empty()) std::ranges::sort(usedBy);
  while (!waiting.empty()) {
    const std::uint32_t next = waiting.back();
    waiting.pop_back();
    if (leadsToPart_[next]) continue;
    leadsToPart_[next] = true;
    for (auto use = std::ranges::lower_bound(usedBy, Use(next, 0));
         use != usedBy.end() && use->first == next; ++use)
      waiting.push_back(use->second);
  }
}

bool Reaches::operator()(const Expr& expr) const {
  return holds(expr, [&](const Expr& part) {
    const Binding* used = bindingUsedBy(part);
    return isSought_(part) || (used != nullptr && leadsToPart_[used->id]);
  });
}

}  // namespace relata::core
