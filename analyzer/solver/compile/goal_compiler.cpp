#include "solver/compile/goal_compiler.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "solver/compile/goal_lowering.h"

namespace relata::solver {
namespace {

std::uint64_t newCodeVersion() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

/// Whether Scheme code may look at the term at `index` of a goal of `relation`.
bool observesTerm(const CompiledRelation& relation, const GoalTree& goal, std::size_t index) {
  using enum GoalTree::Kind;
  if (goal.kind == Call) return goal.callee->observed[index];
  if (goal.kind == Build) return relation.observed[goal.slot];
  return goal.kind == Primitive || goal.kind == Evaluate || goal.kind == Branch ||
         goal.kind == CallValue;
}

}  // namespace

GoalCompiler::GoalCompiler(Interpreter& interpreter, const EmitOptions& options, Rewrite rewrite)
    : interpreter_(interpreter),
      options_(options),
      rewrite_(std::move(rewrite)),
      purity_(interpreter),
      redefinitions_(interpreter.redefinitions()),
      version_(newCodeVersion()) {}

CompiledRelation& GoalCompiler::variantOf(const core::Lambda& procedure, std::uint32_t variant) {
  CompiledRelation*& relation = byOrigin_[{&procedure, variant}];
  if (relation == nullptr)
    relation = &relations_.emplace_back(
        CompiledRelation{.body = {}, .source = &procedure, .variant = variant});
  return *relation;
}

bool GoalCompiler::isCurrent() const {
  constexpr std::size_t mostFormsKept = 1024;
  return sound_ && redefinitions_ == interpreter_.redefinitions() && formCount_ <= mostFormsKept;
}

const CompiledRelation& GoalCompiler::compile(GoalForm& form) {
  CompiledRelation*& root = byOrigin_[{&form, 0}];
  if (root == nullptr) {
    sound_ = false;
    ++formCount_;
    const std::size_t first = relations_.size();
    const GoalTreeBuilder::RelationOf relationOf =
        [&](const core::Lambda& lambda) -> CompiledRelation& { return variantOf(lambda, 0); };
    root = &relations_.emplace_back(CompiledRelation{.body = {}, .source = form.expr});
    for (std::size_t at = first; at < relations_.size(); ++at) {
      CompiledRelation& relation = relations_[at];
      GoalTreeBuilder lowering(interpreter_, purity_, relationOf, relation, options_.inlines);
      at == first ? lowering.lowerForm(form)
                  : lowering.lowerProcedure(*relation.source->as<core::Lambda>());
      if (rewrite_) rewrite_(relation);
    }
    emitFrom(first);
    sound_ = true;
  }
  form.code = root;
  form.codeVersion = version_;
  return *root;
}

const CompiledRelation& GoalCompiler::adopt(CompiledRelation relation) {
  relations_.push_back(std::move(relation));
  emitFrom(relations_.size() - 1);
  return relations_.back();
}

void GoalCompiler::emitFrom(std::size_t first) {
  markObserved(first);
  for (std::size_t at = first; at < relations_.size(); ++at) {
    emitCode(interpreter_.runtime, relations_[at], options_, arena_);
    registerCount_ = std::max(registerCount_, relations_[at].slotCount);
  }
}

/// Spreads `observed` from callees to callers, among the relations from `first` on.
void GoalCompiler::markObserved(std::size_t first) {
  for (std::size_t at = first; at < relations_.size(); ++at)
    relations_[at].observed.resize(relations_[at].slotCount);
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t at = relations_.size(); at > first; --at) {
      CompiledRelation& relation = relations_[at - 1];
      relation.body.forEach([&](const GoalTree& goal) {
        interpreter_.runtime.spend();
        for (std::size_t index = 0; index < goal.terms.size(); ++index) {
          if (!observesTerm(relation, goal, index)) continue;
          goal.terms[index].forEachSlot([&](Slot slot) {
            changed = changed || !relation.observed[slot];
            relation.observed[slot] = true;
          });
        }
      });
    }
  }
}

}  // namespace relata::solver
