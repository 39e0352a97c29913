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
bool observesTerm(const Relation& relation, const Goal& goal, std::size_t index) {
  using enum Goal::Kind;
  if (goal.kind == Call) return goal.callee->observed[index];
  if (goal.kind == Build) return relation.observed[goal.slot];
  return goal.kind == Primitive || goal.kind == Evaluate || goal.kind == Branch ||
         goal.kind == CallValue;
}

}  // namespace

GoalCompiler::GoalCompiler(Interpreter& interpreter, const EmitOptions& options)
    : interpreter_(interpreter),
      options_(options),
      purity_(interpreter),
      redefinitions_(interpreter.redefinitions()),
      version_(newCodeVersion()) {}

const Relation& GoalCompiler::compile(GoalForm& form) {
  if (!byOrigin_.contains(&form)) {
    sound_ = false;
    const std::size_t first = relations_.size();
    std::vector<std::pair<const core::Lambda*, Relation*>> callees;
    const GoalLowering::RelationOf relationOf = [&](const core::Lambda& lambda) -> Relation& {
      Relation*& relation = byOrigin_[&lambda];
      if (relation == nullptr) callees.emplace_back(&lambda, relation = &relations_.emplace_back());
      return *relation;
    };
    Relation& root = *(byOrigin_[&form] = &relations_.emplace_back());
    GoalLowering(interpreter_, purity_, relationOf, root).lowerForm(form);
    while (!callees.empty()) {
      const auto [lambda, relation] = callees.back();
      callees.pop_back();
      GoalLowering(interpreter_, purity_, relationOf, *relation).lowerProcedure(*lambda);
    }
    markObserved(first);
    for (std::size_t at = first; at < relations_.size(); ++at) {
      emitCode(interpreter_.runtime, relations_[at], options_, arena_);
      registerCount_ = std::max(registerCount_, relations_[at].slotCount);
    }
    sound_ = true;
  }
  form.code = byOrigin_.at(&form);
  form.codeVersion = version_;
  return *form.code;
}

/// Spreads `observed` from callees to callers, among the relations from `first` on.
void GoalCompiler::markObserved(std::size_t first) {
  for (std::size_t at = first; at < relations_.size(); ++at)
    relations_[at].observed.resize(relations_[at].slotCount);
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t at = relations_.size(); at > first; --at) {
      Relation& relation = relations_[at - 1];
      relation.body.forEach([&](const Goal& goal) {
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
