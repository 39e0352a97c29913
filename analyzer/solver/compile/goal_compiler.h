#pragma once

#include <deque>
#include <unordered_map>

#include "solver/compile/emitter.h"
#include "solver/compile/purity.h"

namespace relata::solver {

/// Compiles goal forms, with every relation that they call, for one timing. The code holds until a
/// global is redefined.
class GoalCompiler {
 public:
  GoalCompiler(Interpreter& interpreter, const EmitOptions& options);

  const Relation& relationOf(GoalForm& form) {
    return form.codeVersion == version_ ? *form.code : compile(form);
  }
  /// Enough registers for all that has been compiled.
  std::uint32_t registerCount() const { return registerCount_; }
  Timing timing() const { return options_.timing; }
  bool isCurrent() const { return sound_ && redefinitions_ == interpreter_.redefinitions(); }

 private:
  const Relation& compile(GoalForm& form);
  void markObserved(std::size_t first);

  Interpreter& interpreter_;
  EmitOptions options_;
  Purity purity_;
  std::uint64_t redefinitions_;
  std::uint64_t version_;
  /// False once a budget has cut compilation short.
  bool sound_ = true;
  std::uint32_t registerCount_ = 0;
  Arena arena_;
  std::deque<Relation> relations_;
  std::unordered_map<const void*, Relation*> byOrigin_;
};

}  // namespace relata::solver
