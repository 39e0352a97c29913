#include "solver/compile/liveness.h"

#include <set>
#include <unordered_set>

namespace relata::solver {
namespace {

using GoalOp = GoalInstruction::Op;
using LiveSlots = std::set<Slot>;

bool fallsThrough(GoalOp op) {
  using enum GoalInstruction::Op;
  return op != Fail && op != Jump && op != Choose && op != TailCall && op != TailCallValue &&
         op != Return && op != Answer;
}

bool setsSlot(GoalOp op) {
  using enum GoalInstruction::Op;
  return op == Build || op == Resolve || op == Global || op == Primitive || op == Evaluate ||
         op == ReserveAges;
}

bool savesAfterward(GoalOp op) {
  return op == GoalOp::Call || op == GoalOp::CallValue || op == GoalOp::Pause ||
         op == GoalOp::Evaluate;
}

/// Patterns are walked left to right, so this goes right to left.
void addPatternUses(const Pattern& pattern, LiveSlots& live) {
  if (pattern.kind == Pattern::Kind::Pair) {
    addPatternUses(pattern.parts[1], live);
    addPatternUses(pattern.parts[0], live);
  } else if (pattern.kind == Pattern::Kind::Register) {
    live.insert(pattern.slot);
  } else if (pattern.isFirstUse()) {
    live.erase(pattern.slot);
    if (pattern.kind != Pattern::Kind::First) live.insert(pattern.ageBase);
  }
}

/// Turns the slots that are live after `instruction` into those that are live before it.
void stepBack(const GoalInstruction& instruction, LiveSlots& live) {
  if (!fallsThrough(instruction.op)) live.clear();
  if (setsSlot(instruction.op)) live.erase(instruction.slot);
  const auto addFrom = [&](const GoalInstruction* next) {
    live.insert(next->live.begin(), next->live.end());
  };
  if (instruction.target != nullptr) addFrom(instruction.target);
  for (const ClauseCode& clause : instruction.clauses) {
    addFrom(clause.entry);
    for (const Guard& guard : clause.guards) {
      live.insert(guard.slot);
      if (guard.kind == Guard::Kind::Equals || guard.kind == Guard::Kind::Differs)
        live.insert(guard.other);
    }
  }
  for (auto operand = instruction.operands.rbegin(); operand != instruction.operands.rend();
       ++operand) {
    addPatternUses(*operand, live);
  }
  if (instruction.op == GoalOp::Match || instruction.op == GoalOp::MatchMore)
    live.insert(instruction.slot);
}

}  // namespace

void computeLiveness(Runtime& runtime, std::vector<GoalInstruction>& code, Arena& arena) {
  std::unordered_set<const GoalInstruction*> wanted = {code.data()};
  for (const GoalInstruction& instruction : code) {
    if (instruction.op == GoalOp::Choose || instruction.op == GoalOp::Commit)
      wanted.insert(&instruction);
    if (savesAfterward(instruction.op)) wanted.insert(&instruction + 1);
    wanted.insert(instruction.target);
    for (const ClauseCode& clause : instruction.clauses) wanted.insert(clause.entry);
  }
  LiveSlots live;
  for (auto instruction = code.rbegin(); instruction != code.rend(); ++instruction) {
    stepBack(*instruction, live);
    if (!wanted.contains(&*instruction)) continue;
    runtime.spend(static_cast<std::int64_t>(live.size()));
    runtime.keepForGood(live.size() * sizeof(Slot));
    instruction->live = arena.copy(live);
  }
}

}  // namespace relata::solver
