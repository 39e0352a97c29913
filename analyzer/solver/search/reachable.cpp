#include "solver/search/reachable.h"

#include <unordered_set>

namespace relata::solver {

std::vector<Value> reachableVariables(Runtime& runtime, std::vector<Value> values,
                                      const std::function<Value(Value)>& walk) {
  std::vector<Value> variables;
  std::unordered_set<const Value*> seen;
  while (!values.empty()) {
    runtime.spend();
    const Value value = values.back().isVariable() ? walk(values.back()) : values.back();
    values.pop_back();
    const bool hasParts =
        value.isPair() || (value.isObject() && !holdsBytes(value.asObject().type()));
    // Constants lie outside the heap.
    if (!(hasParts || value.isVariable()) || !runtime.heap.contains(value)) continue;
    if (!seen.insert(value.address()).second) continue;
    if (value.isVariable()) {
      variables.push_back(value);
    } else if (value.isPair()) {
      values.insert(values.end(), {value.car(), value.cdr()});
    } else {
      const Values fields = value.asObject().values();
      values.insert(values.end(), fields.begin(), fields.end());
    }
  }
  return variables;
}

HiddenBindings::HiddenBindings(Runtime& runtime, Value query)
    : heap_(runtime.heap), saved_(runtime.heap) {
  if (runtime.nesting == 1) return;
  for (const Value variable : reachableVariables(runtime, {query}, std::identity())) {
    // faster-minikanren writes some bindings into the variable, where both queries see them.
    if (runtime.program.dialect == Dialect::Faster) runtime.sharesVariables = true;
    Value& content = variable.asVariable().content;
    if (content == Value::unbound()) continue;
    saved_.values.insert(saved_.values.end(), {variable, content});
    content = Value::unbound();
  }
}

HiddenBindings::~HiddenBindings() {
  for (std::size_t at = 0; at < saved_.values.size(); at += 2)
    heap_.assign(saved_.values[at].asVariable().content, saved_.values[at + 1]);
}

}  // namespace relata::solver
