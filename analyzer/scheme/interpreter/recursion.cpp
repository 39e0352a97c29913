#include "scheme/interpreter/recursion.h"

#include <unordered_set>

#include "expand/core/walk.h"
#include "scheme/interpreter/compiler.h"

namespace relata::scheme {
namespace {

bool isCallOf(const core::Expr& expr, const core::Binding& name, std::size_t arity) {
  const auto* call = expr.as<core::Call>();
  return call != nullptr && call->callee->kind == core::Kind::Reference &&
         bindingUsedBy(*call->callee) == &name && call->arguments.size() == arity;
}

}  // namespace

bool LoopFinder::isLoop(const core::Let& let) {
  if (!let.recursive || let.bindings.size() != 1) return false;
  const core::Binding& name = *let.bindings[0];
  const auto* lambda = let.values[0]->as<core::Lambda>();
  if (lambda == nullptr || lambda->rest != nullptr ||
      !isCallOf(*let.body, name, lambda->parameters.size())) {
    return false;
  }
  if (const auto known = known_.find(&let); known != known_.end()) return known->second;
  std::size_t uses = 0;
  core::walk(let, [&](const core::Expr& part) {
    runtime_.spend();
    if (bindingUsedBy(part) == &name) ++uses;
  });
  const bool loops = uses == 1 + countTailCalls(*lambda->body, name, lambda->parameters.size());
  return known_[&let] = loops;
}

std::size_t LoopFinder::countTailCalls(const core::Expr& expr, const core::Binding& name,
                                       std::size_t arity) {
  if (const auto* choice = expr.as<core::If>()) {
    return countTailCalls(*choice->consequent, name, arity) +
           (choice->alternative != nullptr ? countTailCalls(*choice->alternative, name, arity) : 0);
  }
  if (const auto* sequence = expr.as<core::Sequence>())
    return countTailCalls(*sequence->items.back(), name, arity);
  if (const auto* let = expr.as<core::Let>()) {
    return countTailCalls(isLoop(*let) ? *let->values[0]->as<core::Lambda>()->body : *let->body,
                          name, arity);
  }
  return isCallOf(expr, name, arity) ? 1 : 0;
}

BindingList usedBeforeDefinition(Runtime& runtime, const core::Let& let) {
  std::unordered_set<const core::Binding*> undefined(let.bindings.begin(), let.bindings.end());
  BindingList early;
  for (std::size_t at = 0; at < let.bindings.size(); ++at) {
    const bool isLambda = let.values[at]->kind == core::Kind::Lambda;
    const core::Expr* selfCallee = nullptr;
    core::walk(*let.values[at], [&](const core::Expr& part) {
      runtime.spend();
      const auto* call = part.as<core::Call>();
      if (isLambda && call != nullptr && bindingUsedBy(*call->callee) == let.bindings[at])
        selfCallee = call->callee;
      const core::Binding* used = bindingUsedBy(part);
      if (used != nullptr && &part != selfCallee && undefined.erase(used) > 0)
        early.push_back(used);
    });
    undefined.erase(let.bindings[at]);
  }
  return early;
}

const core::Expr* negatedBy(const core::Expr& expr) {
  const auto* call = expr.as<core::Call>();
  if (call == nullptr || call->arguments.size() != 1) return nullptr;
  const core::Primitive* primitive = primitiveNamedBy(*call->callee);
  return primitive != nullptr && primitive->name == "not" ? call->arguments[0] : nullptr;
}

}  // namespace relata::scheme
