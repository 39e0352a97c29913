#pragma once

#include <functional>
#include <vector>

#include "scheme/runtime/runtime.h"

namespace relata::solver {

using namespace scheme;

/// The logic variables that `values` lead to, each once, through closures and containers too.
/// `walk` says what a variable stands for, which is itself when its binding is not to be followed.
std::vector<Value> reachableVariables(Runtime& runtime, std::vector<Value> values,
                                      const std::function<Value(Value)>& walk);

/// While it lives, the variables that a query has captured are unbound and unconstrained. A search
/// writes bindings into its variables, and a query inside it starts from an empty state.
class HiddenBindings {
 public:
  HiddenBindings(Runtime& runtime, Value query);
  ~HiddenBindings();
  HiddenBindings(const HiddenBindings&) = delete;
  HiddenBindings& operator=(const HiddenBindings&) = delete;

 private:
  Heap& heap_;
  /// Each variable, and then its content.
  RootedValues saved_;
};

}  // namespace relata::solver
