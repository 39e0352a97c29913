#include "solver/compile/term_lowering.h"

#include <algorithm>
#include <utility>

#include "meaning/terms.h"

namespace relata::solver {

std::vector<TermTree> TermTreeBuilder::lowerAll(core::Exprs exprs, Steps& early) {
  std::vector<TermTree> terms;
  terms.reserve(exprs.size());
  for (const core::Expr* expr : exprs) terms.push_back(lower(*expr, early));
  return terms;
}

TermTree TermTreeBuilder::compute(GoalTree step, Steps& early) {
  step.slot = relation_.slotCount++;
  return TermTree::in(early.emplace_back(std::move(step)).slot);
}

void TermTreeBuilder::bind(const core::Binding& binding, TermTree value, Steps& early) {
  // `matche` names the list of its subjects. Left unbuilt, that list meets each clause's patterns
  // item by item.
  const bool flat =
      std::ranges::all_of(value.parts, [](const TermTree& part) { return part.parts.empty(); });
  if (binding.assigned) {
    const core::Primitive& box =
        *core::findPrimitive(Symbol("box"), compiler_.runtime.program.host);
    value = compute({.kind = GoalTree::Kind::Primitive,
                     .terms = {std::move(value)},
                     .primitive = &compiler_.entryOf(box)},
                    early);
  } else if (value.kind == TermTree::Kind::List && !(binding.generated && flat)) {
    value = compute({GoalTree::Kind::Build, {std::move(value)}}, early);
  }
  relation_.scope[&binding] = std::move(value);
}

std::vector<TermTree> TermTreeBuilder::declare(core::Bindings variables, Steps& early) {
  std::vector<TermTree> terms;
  if (variables.empty()) return terms;
  const Slot first = relation_.slotCount;
  const auto count = static_cast<std::uint32_t>(variables.size());
  relation_.slotCount += count;
  early.push_back({.kind = GoalTree::Kind::Declare, .slot = first, .count = count});
  for (std::uint32_t at = 0; at < count; ++at)
    bind(*variables[at], terms.emplace_back(TermTree::in(first + at)), early);
  return terms;
}

TermTree TermTreeBuilder::lowerNested(const core::Expr& expr, std::size_t depth, Steps& early) {
  compiler_.runtime.spend();
  if (const auto* constant = expr.as<core::Constant>()) {
    if (const auto value = compiler_.constants.valueOf(*constant)) return TermTree::of(*value);
  }
  if (const auto* reference = expr.as<core::Reference>()) return lowerReference(*reference, early);
  if (const auto* list = expr.as<core::List>())
    return lowerList(expr, list->items, list->tail, depth, early);
  if (const auto* call = expr.as<core::Call>()) return lowerCall(*call, depth, early);
  return evaluate(expr, early);
}

TermTree TermTreeBuilder::lowerList(const core::Expr& whole, core::Exprs items,
                                    const core::Expr* tail, std::size_t depth, Steps& early) {
  // Patterns are walked by recursion, so the interpreter builds the rare one that is this deep.
  constexpr std::size_t deepestPattern = 2'000;
  if (depth + items.size() > deepestPattern) return evaluate(whole, early);
  TermTree list{TermTree::Kind::List};
  for (const core::Expr* item : items) list.parts.push_back(lowerNested(*item, ++depth, early));
  TermTree end =
      tail != nullptr ? lowerNested(*tail, depth + 1, early) : TermTree::of(Value::nil());
  if (items.empty()) return end;
  if (end.kind == TermTree::Kind::List) {
    list.parts.insert(list.parts.end(), end.parts.begin(), end.parts.end());
  } else {
    list.parts.push_back(std::move(end));
  }
  return list;
}

TermTree TermTreeBuilder::lowerCall(const core::Call& call, std::size_t depth, Steps& early) {
  const core::Exprs arguments = call.arguments;
  const core::Primitive* primitive = primitiveCalledBy(call);
  if (primitive != nullptr) {
    if (const auto parts = meaning::listBuiltBy(*primitive, arguments)) {
      return lowerList(call, parts->items, parts->tail, depth, early);
    }
  }
  if (primitive == nullptr || primitive->hasEffect ||
      compiler_.entryOf(*primitive).function == nullptr) {
    return evaluate(call, early);
  }
  GoalTree step{GoalTree::Kind::Primitive, lowerAll(arguments, early)};
  step.primitive = &compiler_.entryOf(*primitive);
  step.source = &call;
  return compute(std::move(step), early);
}

TermTree TermTreeBuilder::lowerReference(const core::Reference& reference, Steps& early) {
  const core::Binding& binding = *reference.binding;
  if (const core::Primitive* primitive = primitiveNamedBy(reference))
    return TermTree::of(compiler_.valueOf(*primitive));
  if (purity_.isFixedGlobal(binding))
    return compute({.kind = GoalTree::Kind::Global, .count = binding.id}, early);
  const auto local = relation_.scope.find(&binding);
  return local != relation_.scope.end() && !compiler_.isBoxed(binding) ? local->second
                                                                       : evaluate(reference, early);
}

TermTree TermTreeBuilder::evaluate(const core::Expr& expr, Steps& early) {
  GoalTree step{GoalTree::Kind::Evaluate};
  step.source = &expr;
  step.thunk = &compiler_.thunk(expr, compiler_.capturedBy(expr, [&](const core::Binding* used) {
    return relation_.scope.contains(used);
  }));
  for (const core::Binding* captured : step.thunk->captured)
    step.terms.push_back(relation_.scope.at(captured));
  return compute(std::move(step), early);
}

}  // namespace relata::solver
