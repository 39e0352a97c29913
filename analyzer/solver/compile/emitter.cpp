#include "solver/compile/emitter.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "solver/compile/clause_index.h"
#include "solver/compile/goal_lowering.h"
#include "solver/compile/guards.h"
#include "solver/compile/liveness.h"
#include "solver/compile/patterns.h"

namespace relata::solver {
namespace {

/// What a goal can do to a state, from the least to the most.
enum class Flow : std::uint8_t { Filters, Suspends, Branches };

bool mentionsSlot(const TermTree& term, Slot wanted) {
  bool found = false;
  term.forEachSlot([&](Slot slot) { found = found || slot == wanted; });
  return found;
}

class Emitter {
 public:
  Emitter(Runtime& runtime, CompiledRelation& relation, const EmitOptions& options, Arena& arena)
      : runtime_(runtime),
        dialect_(traitsOf(runtime.program.dialect)),
        relation_(relation),
        options_(options),
        arena_(arena),
        patterns_(relation, arena),
        lastUse_(relation.slotCount) {}

  void emitRelation() {
    gatherFacts(relation_.body);
    emit(relation_.body, true);
    // Never reached, but it gives every instruction a next one.
    add({Op::Fail});
    relation_.code = std::move(code_);
    for (const auto& [from, to] : jumps_) relation_.code[from].target = &relation_.code[to];
    for (const auto& [clause, to] : entries_) clause->entry = &relation_.code[to];
    computeLiveness(runtime_, relation_.code, arena_);
    for (const auto& [clauses, at] : choices_) {
      if (const auto twoWay = switchOf(clauses)) relation_.code[at].twoWay = arena_.make(*twoWay);
      for (std::size_t first = 1; first < clauses.size(); ++first) {
        clauses[first].choiceFromHere =
            arena_.make(GoalInstruction{.op = Op::Choose,
                                        .live = relation_.code[at].live,
                                        .clauses = clauses.subspan(first),
                                        .index = relation_.code[at].index,
                                        .goal = relation_.code[at].goal});
      }
    }
  }

 private:
  using Op = GoalInstruction::Op;
  using Kind = GoalTree::Kind;

  struct GoalFacts {
    Flow flow;
    /// The number of the last goal inside it, in the order of the text.
    std::uint32_t end;
  };

  Flow gatherFacts(const GoalTree& goal) {
    runtime_.spend();
    const std::uint32_t number = ++goalCount_;
    Flow flow = Flow::Filters;
    for (const GoalTree& part : goal.goals) flow = std::max(flow, gatherFacts(part));
    if (goal.kind == Kind::Suspend) flow = Flow::Suspends;
    const bool onlyPasses = goal.kind == Kind::Suspend || goal.kind == Kind::All ||
                            (goal.kind == Kind::Branch && flow == Flow::Filters);
    if (goal.role() == GoalTree::Role::Controls && !onlyPasses) flow = Flow::Branches;
    const std::uint32_t used = goal.kind == Kind::Answer ? ++goalCount_ : number;
    for (const TermTree& term : goal.terms) {
      term.forEachSlot([&](Slot slot) { lastUse_[slot] = std::max(lastUse_[slot], used); });
    }
    facts_[&goal] = {flow, goalCount_};
    return flow;
  }

  // Instructions.

  std::size_t add(GoalInstruction instruction) {
    instruction.suspensions = std::exchange(suspensionsDue_, 0);
    instruction.joins = std::exchange(joinsDue_, 0);
    code_.push_back(instruction);
    return code_.size() - 1;
  }

  std::size_t addFor(Op op, const GoalTree& goal) {
    return add({.op = op,
                .slot = goal.slot,
                .count = goal.count,
                .operands = patterns_.patternsOf(goal.terms),
                .goal = &goal});
  }

  bool keepsOrder() const { return options_.timing != Timing::Free; }

  void addPause() {
    if (options_.timing == Timing::Exact) add({Op::Pause});
  }

  void land(std::size_t jump) { jumps_.emplace_back(jump, code_.size()); }

  void buildInto(Slot slot, const TermTree& term) {
    add({.op = Op::Build, .slot = slot, .operands = patterns_.patternsOf({&term, 1})});
  }

  void make(Slot slot) {
    if (!patterns_.isReady(slot)) buildInto(slot, TermTree::in(slot));
  }

  // Goals.

  /// In tail position the code returns to the caller; otherwise it falls through.
  void emit(const GoalTree& goal, bool tail) {
    switch (goal.kind) {
      case Kind::All:
        return emitAll(goal, tail, joinedParts(goal, false));
      case Kind::Any:
        return emitAny(goal, tail);
      case Kind::Commit:
        return emitCommit(goal, tail);
      case Kind::Branch:
        return emitBranch(goal, tail);
      case Kind::Call:
        addFor(tail ? Op::TailCall : Op::Call, goal);
        return patterns_.allowYounger();
      case Kind::CallValue:
        addFor(tail ? Op::TailCallValue : Op::CallValue, goal);
        return patterns_.allowYounger();
      case Kind::Answer:
        emit(goal.goals.front(), false);
        addFor(Op::Answer, goal);
        return;
      default:
        emitStep(goal);
        if (tail) add({Op::Return});
    }
  }

  void emitStep(const GoalTree& goal) {
    static constexpr std::pair<Kind, Op> sameName[] = {
        {Kind::Build, Op::Build},         {Kind::Resolve, Op::Resolve},
        {Kind::Global, Op::Global},       {Kind::Primitive, Op::Primitive},
        {Kind::Evaluate, Op::Evaluate},   {Kind::Cover, Op::Cover},
        {Kind::Fail, Op::Fail},           {Kind::UnifyChecked, Op::UnifyChecked},
        {Kind::Constrain, Op::Constrain}, {Kind::CountCall, Op::CountCall}};
    if (goal.kind == Kind::Declare) return emitDeclaration(goal);
    if (goal.kind == Kind::Unify) return emitEquations(goal.terms);
    if (goal.kind == Kind::Suspend) {
      suspensionsDue_ += keepsOrder() ? 1 : 0;
      return addPause();
    }
    addFor(std::ranges::find(sameName, goal.kind, &std::pair<Kind, Op>::first)->second, goal);
    const auto isAtHand = [](const Pattern& operand) {
      return operand.kind == Pattern::Kind::Register || operand.kind == Pattern::Kind::Atom;
    };
    if (goal.kind == Kind::Primitive && std::ranges::all_of(code_.back().operands, isAtHand))
      code_.back().shortcut = fixnumOperationOf(goal.primitive->primitive->name, goal.terms.size());
    if (goal.role() == GoalTree::Role::SetsSlot) patterns_.define(goal.slot);
  }

  void emitDeclaration(const GoalTree& goal) {
    std::optional<Slot> ageBase;
    if (options_.agesCount) {
      ageBase = relation_.slotCount++;
      add({.op = Op::ReserveAges, .slot = *ageBase, .count = goal.count});
    }
    patterns_.declare(goal, ageBase);
    for (Slot slot = goal.slot; slot < goal.slot + goal.count; ++slot) {
      if (relation_.observed[slot]) make(slot);
    }
  }

  void emitEquations(std::span<const TermTree> sides) {
    std::optional<std::size_t> lastMatch;
    for (std::size_t at = 0; at < sides.size(); at += 2) {
      const auto isReady = [&](const TermTree& term) {
        return term.kind == TermTree::Kind::Variable && patterns_.isReady(term.slot);
      };
      const bool swapped = !isReady(sides[at]) && sides[at + 1].kind == TermTree::Kind::Variable;
      const TermTree& target = sides[swapped ? at + 1 : at];
      const TermTree& pattern = sides[swapped ? at : at + 1];
      Slot slot = target.slot;
      if (target.kind != TermTree::Kind::Variable) {
        buildInto(slot = relation_.slotCount++, target);
      } else if (!isReady(target) && pattern.kind != TermTree::Kind::Variable &&
                 !mentionsSlot(pattern, slot)) {
        buildInto(slot, pattern);
        patterns_.define(slot);
        continue;
      } else {
        make(slot);
      }
      lastMatch =
          add({.op = Op::MatchMore, .slot = slot, .operands = patterns_.patternsOf({&pattern, 1})});
    }
    if (lastMatch) code_[*lastMatch].op = Op::Match;
  }

  /// For each part of a conjunction, whether its answers have to be joined with the next part.
  /// A part that only filters needs no join, nor does one that suspends before anything branches.
  std::vector<bool> joinedParts(const GoalTree& all, bool afterBranching) const {
    std::vector<bool> joined(all.goals.size());
    for (std::size_t at = 0; keepsOrder() && at + 1 < joined.size(); ++at) {
      const Flow flow = facts_.at(&all.goals[at]).flow;
      joined[at] = flow == Flow::Branches ||
                   (flow == Flow::Suspends && afterBranching && dialect_.nestsLeft);
      afterBranching = afterBranching || joined[at];
    }
    return joined;
  }

  /// Where a conjunction nests to the left, all its joins open at the start; otherwise each opens
  /// in its turn. With `opened`, a commit has seen to that.
  void emitAll(const GoalTree& all, bool tail, const std::vector<bool>& joined,
               bool opened = false) {
    if (all.goals.empty() && tail) add({Op::Return});
    for (std::size_t at = 0; at < all.goals.size(); ++at) {
      if (joined[at] && all.turns != turnsOf(runtime_.program.dialect)) {
        add({Op::JoinFairly});
      } else if (joined[at] && !dialect_.nestsLeft) {
        ++joinsDue_;
      } else if (joined[at] && !std::exchange(opened, true)) {
        joinsDue_ += static_cast<std::uint32_t>(std::ranges::count(joined, true));
      }
      emit(all.goals[at], tail && at + 1 == all.goals.size());
      if (joined[at]) add({Op::Yield});
    }
  }

  /// Before paths part that will meet again, makes the variables that they share with what follows.
  void makeShared(const GoalTree& choice, bool tail) {
    if (tail) return;
    const std::uint32_t end = facts_.at(&choice).end;
    choice.forEach([&](const GoalTree& part) {
      runtime_.spend();
      for (const TermTree& term : part.terms) {
        term.forEachSlot([&](Slot slot) {
          if (lastUse_[slot] > end) make(slot);
        });
      }
    });
  }

  /// Emits one path of a choice, which starts with nothing of the other paths made.
  template <class EmitPath>
  void emitPath(bool tail, std::vector<std::size_t>& exits, EmitPath path) {
    const std::size_t mark = patterns_.mark();
    path();
    if (!tail) exits.push_back(add({Op::Jump}));
    patterns_.rewind(mark);
  }

  void landAll(const std::vector<std::size_t>& exits) {
    for (const std::size_t exit : exits) land(exit);
  }

  void emitAny(const GoalTree& any, bool tail) {
    makeShared(any, tail);
    const std::span<ClauseCode> clauses = arena_.copy(std::vector<ClauseCode>(any.goals.size()));
    const std::function<bool(Slot)> isReady = [&](Slot slot) { return patterns_.isReady(slot); };
    const auto index = ClauseIndex::of(runtime_, any, isReady);
    if (index != nullptr) relation_.indexes.push_back(index);
    choices_.emplace_back(
        clauses, add({.op = Op::Choose, .clauses = clauses, .index = index.get(), .goal = &any}));
    std::vector<std::size_t> exits;
    for (std::size_t at = 0; at < clauses.size(); ++at) {
      const ClauseGuards found = guardsOf(any.goals[at], isReady);
      clauses[at] = {nullptr, arena_.copy(found.guards), keepsOrder() ? found.suspensions : 0};
      entries_.emplace_back(&clauses[at], code_.size());
      if (at > 0) addPause();
      emitPath(tail, exits, [&] { emit(any.goals[at], tail); });
    }
    landAll(exits);
    std::uint32_t later = 0;
    std::uint32_t promptRun = 0;
    for (auto clause = clauses.rbegin(); clause != clauses.rend(); ++clause) {
      clause->laterSuspensions = later;
      later += clause->suspensions;
      clause->promptRun = promptRun = clause->suspensions <= 1 ? promptRun + 1 : 0;
    }
  }

  void emitCommit(const GoalTree& commit, bool tail) {
    if (!keepsOrder()) throw RanAheadTooFar{};
    makeShared(commit, tail);
    const GoalTree& rest = commit.goals[1];
    const std::vector<bool> joined = joinedParts(rest, true);
    const auto joins =
        static_cast<std::uint32_t>(1 + (dialect_.nestsLeft ? std::ranges::count(joined, true) : 0));
    const std::size_t start = add({.op = Op::Commit, .count = joins, .goal = &commit});
    std::vector<std::size_t> exits;
    emitPath(tail, exits, [&] {
      emit(commit.goals[0], false);
      add({Op::Yield});
      emitAll(rest, tail, joined, true);
    });
    land(start);
    addPause();
    emitPath(tail, exits, [&] { emit(commit.goals[2], tail); });
    landAll(exits);
  }

  void emitBranch(const GoalTree& branch, bool tail) {
    makeShared(branch, tail);
    const std::size_t test = addFor(Op::JumpIfFalse, branch);
    std::vector<std::size_t> exits;
    emitPath(tail, exits, [&] { emit(branch.goals[0], tail); });
    land(test);
    emitPath(tail, exits, [&] { emit(branch.goals[1], tail); });
    landAll(exits);
  }

  Runtime& runtime_;
  const DialectTraits& dialect_;
  CompiledRelation& relation_;
  const EmitOptions& options_;
  Arena& arena_;
  PatternMaker patterns_;
  std::vector<std::uint32_t> lastUse_;
  std::unordered_map<const GoalTree*, GoalFacts> facts_;
  std::uint32_t goalCount_ = 0;
  std::vector<GoalInstruction> code_;
  std::vector<std::pair<std::size_t, std::size_t>> jumps_;
  std::vector<std::pair<ClauseCode*, std::size_t>> entries_;
  std::vector<std::pair<std::span<ClauseCode>, std::size_t>> choices_;
  std::uint32_t suspensionsDue_ = 0;
  std::uint32_t joinsDue_ = 0;
};

}  // namespace

void emitCode(Runtime& runtime, CompiledRelation& relation, const EmitOptions& options,
              Arena& arena) {
  Emitter(runtime, relation, options, arena).emitRelation();
}

}  // namespace relata::solver
