#include "meaning/reach.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "expand/core/walk.h"

namespace relata::meaning {

std::vector<const core::Define*> definitionsReachedBy(const core::Expr& expr, std::size_t end) {
  std::vector<const core::Define*> reached;
  std::unordered_set<const core::Binding*> seen;
  const auto follow = [&](const core::Expr& part) {
    const core::Binding* used = bindingUsedBy(part);
    if (used == nullptr || used->definitions.empty() || !seen.insert(used).second) return;
    for (const core::Define* definition : used->definitions) {
      if (definition->order < end) reached.push_back(definition);
    }
  };
  core::walk(expr, follow);
  for (std::size_t next = 0; next < reached.size();) core::walk(*reached[next++]->value, follow);
  std::ranges::sort(reached, {}, &core::Define::order);
  return reached;
}

Reaches::Reaches(const Program& program, std::function<bool(const core::Expr&)> isSought)
    : isSought_(std::move(isSought)), leadsToPart_(program.bindingCount) {
  using Use = std::pair<std::uint32_t, std::uint32_t>;
  std::vector<std::uint32_t> waiting;
  std::vector<Use> usedBy;
  for (const TopLevelForm& form : program.forms) {
    const auto* definition = form.expr->as<core::Define>();
    if (definition == nullptr) continue;
    core::walk(*definition, [&](const core::Expr& part) {
      if (isSought_(part)) waiting.push_back(definition->binding->id);
      const core::Binding* used = bindingUsedBy(part);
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

bool Reaches::operator()(const core::Expr& expr) const {
  bool found = false;
  core::walk(expr, [&](const core::Expr& part) {
    const core::Binding* used = bindingUsedBy(part);
    found = found || isSought_(part) || (used != nullptr && leadsToPart_[used->id]);
  });
  return found;
}

}  // namespace relata::meaning
