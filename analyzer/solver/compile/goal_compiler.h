#pragma once

#include <deque>
#include <functional>
#include <map>
#include <utility>

#include "solver/compile/emitter.h"
#include "solver/compile/purity.h"

namespace relata::solver {

/// Compiles goal forms, with every relation that they call, for one timing. The code holds until a
/// global is redefined.
class GoalCompiler {
 public:
  /// Changes the body of a relation between its lowering and its code.
  using Rewrite = std::function<void(CompiledRelation&)>;

  GoalCompiler(Interpreter& interpreter, const EmitOptions& options, Rewrite rewrite = {});

  const CompiledRelation& relationOf(GoalForm& form) {
    return form.codeVersion == version_ ? *static_cast<const CompiledRelation*>(form.code)
                                        : compile(form);
  }
  /// For a `Rewrite`: one copy of a procedure for each number, which is compiled in its turn.
  CompiledRelation& variantOf(const core::Lambda& procedure, std::uint32_t variant);
  /// Compiles a relation that was put together from this compiler's goals.
  const CompiledRelation& adopt(CompiledRelation relation);
  /// Enough registers for all that has been compiled.
  std::uint32_t registerCount() const { return registerCount_; }
  Timing timing() const { return options_.timing; }
  /// False too once it holds the code of very many queries, which mostly run only once.
  bool isCurrent() const;

 private:
  const CompiledRelation& compile(GoalForm& form);
  void emitFrom(std::size_t first);
  void markObserved(std::size_t first);

  Interpreter& interpreter_;
  EmitOptions options_;
  Rewrite rewrite_;
  Purity purity_;
  std::uint64_t redefinitions_;
  std::uint64_t version_;
  /// False once a budget has cut compilation short.
  bool sound_ = true;
  std::uint32_t registerCount_ = 0;
  std::size_t formCount_ = 0;
  Arena arena_;
  std::deque<CompiledRelation> relations_;
  std::map<std::pair<const void*, std::uint32_t>, CompiledRelation*> byOrigin_;
};

}  // namespace relata::solver
