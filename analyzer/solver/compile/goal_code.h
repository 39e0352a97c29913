#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "solver/compile/fixnum_operation.h"
#include "solver/compile/goal_tree.h"

/// What goals are compiled to: instructions over registers, one for each slot. Jumps go forward.
namespace relata::solver {

/// A term that can be built, or matched against a value without being built.
struct Pattern {
  enum class Kind : std::uint8_t {
    Register,
    Atom,      ///< a constant that is equal only to itself
    Constant,  ///< any other
    Pair,
    /// The first use of a logic variable. Matched against a value, it is never made: its register
    /// takes that value.
    First,
    /// The same where ages count: its age is the register `ageBase` plus `ageOffset`.
    FirstWithAge,
    /// The same where a younger variable may exist, which must then be bound to this one.
    FirstAmongYounger,
  };

  Kind kind = Kind::Atom;
  /// It is or holds a `Register`, without which building it can make no cycle.
  bool holdsRegisters = false;
  /// A pair whose two parts only take their values into registers.
  bool onlySplits = false;
  Slot slot = 0;
  Slot ageBase = 0;
  std::uint32_t ageOffset = 0;
  Value constant = Value::nil();
  /// A pair's car and cdr.
  const Pattern* parts = nullptr;

  bool takesValue() const { return kind == Kind::First || kind == Kind::FirstWithAge; }
  bool isFirstUse() const {
    return kind == Kind::First || kind == Kind::FirstWithAge || kind == Kind::FirstAmongYounger;
  }
};

/// Something that a clause needs of a register, which can be seen to be false without a binding.
struct Guard {
  enum class Kind : std::uint8_t { IsAtom, IsPair, HasType, Equals, Differs };
  Kind kind;
  Sorts type = sort::any;
  Slot slot = 0;
  Slot other = 0;
  Value atom = Value::nil();
};

class ClauseIndex;
struct GoalInstruction;

struct ClauseCode {
  const GoalInstruction* entry = nullptr;
  std::span<const Guard> guards = {};
  /// How often the clause suspends before it can fail. A clause that its guards reject still
  /// takes that many turns.
  std::uint32_t suspensions = 0;
  /// The same for all the later clauses together.
  std::uint32_t laterSuspensions = 0;
  /// How many clauses in a row, from this one on, suspend at most once before they can fail.
  std::uint32_t promptRun = 0;
  /// A `Choose` among this clause and those after it, at which they can be parked together.
  const GoalInstruction* choiceFromHere = nullptr;
};

/// A register that tells the two clauses of a choice apart, when it is a pair or an atom.
struct TwoWaySwitch {
  Slot slot;
  /// Absent when the guards of `onPair` would let the atom through too.
  Value atom;
  const ClauseCode* onAtom;
  const ClauseCode* onPair;
};

struct GoalInstruction {
  enum class Op : std::uint8_t {
    // These set the register `slot` as the `GoalTree::Kind` of the same name does.
    Build,
    Resolve,
    Global,
    Primitive,
    Evaluate,
    ReserveAges,  ///< takes `count` ages, and puts the first in `slot`
    Match,        ///< the register `slot` against the operand
    MatchMore,    ///< the same, leaving constraints to a later `Match`
    UnifyChecked,
    Constrain,
    CountCall,
    Cover,
    Fail,
    Pause,  ///< parks the branch; only in code that keeps to the dialect's own timing
    Jump,   ///< to `target`
    JumpIfFalse,
    JoinFairly,  ///< opens a conjunction whose turns are not the dialect's usual ones
    Yield,       ///< the innermost open conjunction has an answer from its first part
    Choose,      ///< among `clauses`
    Commit,      ///< runs the test that follows, with `target` as the alternative
    Call,
    TailCall,
    CallValue,
    TailCallValue,
    Return,
    Answer,
  };

  Op op;
  /// For a `Primitive` whose operands are registers and atoms.
  FixnumOperation shortcut = FixnumOperation::None;
  /// Before the operation, the branch suspends this often and opens this many conjunctions.
  std::uint32_t suspensions = 0;
  std::uint32_t joins = 0;
  Slot slot = 0;
  std::uint32_t count = 0;
  std::span<const Pattern> operands = {};
  /// The registers that are needed from here on. Set only where a branch can be saved.
  std::span<const Slot> live = {};
  std::span<const ClauseCode> clauses = {};
  const ClauseIndex* index = nullptr;
  const TwoWaySwitch* twoWay = nullptr;
  const GoalInstruction* target = nullptr;
  /// Holds the operands that need no compiling.
  const GoalTree* goal = nullptr;
};

/// A goal whose first `parameterCount` slots come from its caller.
struct CompiledRelation {
  GoalTree body;
  std::uint32_t parameterCount = 0;
  std::uint32_t slotCount = 0;
  /// For each slot: Scheme code may look at its value, and must find a variable wherever the
  /// user's own Scheme would, even a bound one.
  std::vector<bool> observed = {};
  std::vector<GoalInstruction> code = {};
  std::vector<std::shared_ptr<const ClauseIndex>> indexes = {};
  /// The procedure or the goal form that it was lowered from, if any, and which copy of it this is.
  const core::Expr* source = nullptr;
  std::uint32_t variant = 0;
  /// What each local name stands for.
  std::unordered_map<const core::Binding*, TermTree> scope = {};
};

}  // namespace relata::solver
