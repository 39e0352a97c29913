#include "analysis/modes/mode_walk.h"

#include <algorithm>
#include <optional>

#include "analysis/summaries/development.h"

namespace relata::analysis {
namespace {

bool hasHostTerm(const Relation& relation, TermId id) {
  for (; relation.terms[id].kind == relations::Term::Kind::Pair; id = relation.terms[id].second) {
    if (hasHostTerm(relation, relation.terms[id].first)) return true;
  }
  return relation.terms[id].kind == relations::Term::Kind::Host;
}

}  // namespace

ModeWalk::ModeWalk(const Summaries& summaries, Groundness& groundness, RelationId id, Mode mode)
    : summaries_(summaries),
      groundness_(groundness),
      id_(id),
      relation_(summaries[id]),
      mode_(mode) {
  interpreter_.reset(50 * fuelToDevelop(relation_), summaries.allowsCycles(),
                     AbstractInterpreter::HostTerms::Unknown);
  frame_ = interpreter_.enter(relation_, mode);
}

Mode ModeWalk::groundAtEnd() {
  const bool succeeds = run(0);
  const Mode ground = interpreter_.modeOf(frame_.base, relation_.parameterCount);
  if (interpreter_.exhausted()) return mode_;
  return succeeds ? ground : allBits(relation_.parameterCount);
}

void ModeWalk::undo(Mark mark) {
  interpreter_.undo(mark.store);
  calls_.resize(mark.calls);
}

void ModeWalk::flatten(GoalId id, std::vector<GoalId>& goals) const {
  for (const GoalId child : relation_.childrenOf(frame_[id])) {
    if (frame_[child].kind == Goal::Kind::And) {
      flatten(child, goals);
    } else {
      goals.push_back(child);
    }
  }
}

/// What a goal implies stays true after it, so goals are run again while that grounds more.
bool ModeWalk::conjunction(GoalId id) {
  std::vector<GoalId> goals;
  flatten(id, goals);
  std::stable_partition(goals.begin(), goals.end(),
                        [&](GoalId each) { return frame_[each].isPrimitive(); });
  const auto runAll = [&] {
    return std::all_of(goals.begin(), goals.end(), [&](GoalId each) { return run(each); });
  };
  if (!runAll()) return false;
  settleCalls();
  if (goals.size() < 2) return true;
  // A last choice has seen all that the others did, and calls have just been settled.
  if (frame_[goals[goals.size() - 2]].isPrimitive())
    std::erase_if(goals, [&](GoalId each) { return !frame_[each].isPrimitive(); });
  std::erase_if(goals, [&](GoalId each) { return !mayLearnMore(frame_[each]); });
  for (std::size_t ground = none; !goals.empty() && ground != countGround();) {
    ground = countGround();
    if (!runAll()) return false;
    settleCalls();
  }
  return true;
}

bool ModeWalk::mayLearnMore(const Goal& goal) const {
  if (goal.kind != Goal::Kind::Unify) return goal.isChoice() || goal.kind == Goal::Kind::Project;
  const std::span<const TermId> terms = relation_.termsOf(goal);
  return hasHostTerm(relation_, terms[0]) || hasHostTerm(relation_, terms[1]);
}

std::size_t ModeWalk::countGround() {
  std::size_t count = 0;
  for (VariableId i = 0; i < relation_.variables.size(); ++i) count += isGround(i) ? 1 : 0;
  return count;
}

bool ModeWalk::run(GoalId id) {
  if (!interpreter_.spend()) return true;
  const Goal& goal = frame_[id];
  switch (goal.kind) {
    case Goal::Kind::And:
      return conjunction(id);
    case Goal::Kind::Or:
    case Goal::Kind::Commit:
      return choice(goal);
    case Goal::Kind::Call:
      return call(id);
    case Goal::Kind::Guard:
      return interpreter_.decide(frame_, goal).value_or(true);
    case Goal::Kind::Effect:
      return true;
    case Goal::Kind::Project:
    case Goal::Kind::Opaque:
      reached(id, interpreter_.buildAll(frame_, goal));
      return goal.kind == Goal::Kind::Opaque || run(relation_.childrenOf(goal).front());
    default:
      return interpreter_.apply(frame_, goal);
  }
}

bool ModeWalk::call(GoalId id) {
  const MadeCall made{relation_.calleeOf(frame_[id]), interpreter_.buildAll(frame_, frame_[id])};
  reached(id, made.arguments);
  calls_.push_back(made);
  const Shape& shape = summaries_.shapeOf(made.callee);
  if (shape.constrain(interpreter_, made.arguments) == Shape::Match::None) return false;
  settle(made);
  return true;
}

void ModeWalk::settle(MadeCall call) {
  const std::uint32_t count = summaries_[call.callee].parameterCount;
  const Mode before = interpreter_.modeOf(call.arguments, count);
  const Mode gained = groundness_.after(call.callee, before) & ~before;
  for (Ref i = 0; i < count; ++i) {
    if (hasBit(gained, i)) interpreter_.give(call.arguments + i);
  }
}

void ModeWalk::settleCalls() {
  for (std::uint32_t before = none; before != interpreter_.time() && !interpreter_.exhausted();) {
    before = interpreter_.time();
    for (const MadeCall& made : calls_) settle(made);
  }
}

bool ModeWalk::choice(const Goal& goal) {
  std::optional<std::vector<VariableId>> ground;
  const Mark before = mark();
  for (const GoalId clause : relation_.childrenOf(goal)) {
    if (run(clause)) {
      settleCalls();
      if (!ground) {
        ground.emplace();
        for (VariableId i = 0; i < relation_.variables.size(); ++i) ground->push_back(i);
      }
      std::erase_if(*ground, [&](VariableId variable) { return !isGround(variable); });
    }
    undo(before);
  }
  if (!ground) return false;
  for (const VariableId variable : *ground) interpreter_.give(frame_.base + variable);
  return true;
}

}  // namespace relata::analysis
