#pragma once

#include <unordered_map>

#include "scheme/interpreter/bytecode.h"

/// What the code generator needs to know of a recursive `let`.
namespace relata::scheme {

class LoopFinder {
 public:
  explicit LoopFinder(Runtime& runtime) : runtime_(runtime) {}

  /// Whether `let` is a named one whose name is only ever called last, so that calls can be jumps.
  bool isLoop(const core::Let& let);

 private:
  std::size_t countTailCalls(const core::Expr& expr, const core::Binding& name, std::size_t arity);

  Runtime& runtime_;
  std::unordered_map<const core::Let*, bool> known_;
};

/// The names of `let` that code can mention before they have a value, so that they need a box.
/// A lambda that only calls itself needs none, since a running procedure has its own closure.
BindingList usedBeforeDefinition(Runtime& runtime, const core::Let& let);

/// The `x` of `(not x)`; null for anything else.
const core::Expr* negatedBy(const core::Expr& expr);

}  // namespace relata::scheme
