#pragma once

#include <cstdint>
#include <string_view>

#include "language/dialects.h"

/// The one list of what miniKanren has built in.
namespace relata {

/// A set of kinds of value, a bit each.
using Sorts = std::uint8_t;
namespace sort {
constexpr Sorts symbol = 1, number = 2, string = 4, boolean = 8, character = 16;
constexpr Sorts empty = 32, pair = 64, other = 128, any = 255;
}  // namespace sort

/// What a constraint demands. Each has one case in the abstract store and one in the concrete.
enum class ConstraintKind : std::uint8_t {
  Disequality,  ///< the two terms never become equal
  Type,         ///< the term is of the goal's `sorts`
  Absence,      ///< the first term is nowhere in the second
};

enum class GoalOperator : std::uint8_t {
  Succeed,
  Fail,
  /// The only goals that define variables. A constraint uses its variables, and defines none.
  Unify,
  UnifyChecked,
  Constrain,
  Conjoin,
  Disjoin,
  Once,
  IfThenElse,
  CallFresh,
  LimitCalls,
};

/// What a built-in goal and a goal form have in common.
struct GoalDescription {
  /// Starts with the name. One that starts with `%` is for the prelude alone.
  std::string_view signature;
  std::string_view summary;
  /// Those whose reference implementation defines it. Relata accepts it in all.
  DialectSet dialects = 0;
  /// Plain Scheme hardly ever has this name, so a use of it shows that a file is miniKanren.
  bool isTelling = false;

  /// Whether it is applied to something, unlike `succeed`.
  constexpr bool isApplied() const { return signature.starts_with('('); }
  constexpr std::string_view name() const {
    return isApplied() ? signature.substr(1, signature.find_first_of(" )") - 1) : signature;
  }
};

/// A goal that is a value, or a procedure that makes one of some terms followed by some goals.
struct BuiltinGoal : GoalDescription {
  GoalOperator op = GoalOperator::Succeed;
  std::uint8_t termCount = 0;
  std::uint8_t goalCount = 0;
  /// These three are for `Constrain`. `label` heads its part of an answer.
  ConstraintKind constraint = ConstraintKind::Type;
  std::string_view label = {};
  Sorts sorts = sort::any;

  constexpr std::uint8_t arity() const { return termCount + goalCount; }
  /// Applying it only packs its arguments into a goal. `call/fresh` calls its procedure at once.
  constexpr bool onlyPacks() const { return isApplied() && op != GoalOperator::CallFresh; }
};

/// A special form of miniKanren.
struct GoalSyntax : GoalDescription {
  /// How many operands stand on its first line, before the indented body.
  std::uint8_t operandsBeforeBody = 0;
};

namespace dialects {
constexpr DialectSet faster = setOf(Dialect::Faster), trs2 = setOf(Dialect::Trs2);
constexpr DialectSet trs1 = setOf(Dialect::Trs1), all = faster | trs2 | trs1, none = 0;
}  // namespace dialects

// clang-format off
/// An answer lists its constraints in the order of their rows.
inline constexpr BuiltinGoal builtinGoals[] = {
    {{"succeed", "The goal that succeeds once.", dialects::all, true}, GoalOperator::Succeed},
    {{"fail", "The goal that has no answer.", dialects::all}, GoalOperator::Fail},
    {{"(== u v)", "Succeeds if the two terms can be made equal.", dialects::all, true},
     GoalOperator::Unify, 2},
    {{"(==-check u v)", "Unifies, with the occurs check.", dialects::trs1},
     GoalOperator::UnifyChecked, 2},
    {{"(=/= u v)", "The two terms may never become equal.", dialects::faster, true},
     GoalOperator::Constrain, 2, 0, ConstraintKind::Disequality, "=/="},
    {{"(numbero term)", "The term must be a Scheme number.", dialects::faster, true},
     GoalOperator::Constrain, 1, 0, ConstraintKind::Type, "num", sort::number},
    {{"(stringo term)", "The term must be a string.", dialects::faster, true},
     GoalOperator::Constrain, 1, 0, ConstraintKind::Type, "str", sort::string},
    {{"(symbolo term)", "The term must be a symbol.", dialects::faster, true},
     GoalOperator::Constrain, 1, 0, ConstraintKind::Type, "sym", sort::symbol},
    {{"(absento part term)", "The part may occur nowhere in the term.", dialects::faster, true},
     GoalOperator::Constrain, 2, 0, ConstraintKind::Absence, "absento"},
    {{"(conj2 goal goal)", "Both goals must succeed.", dialects::trs2},
     GoalOperator::Conjoin, 0, 2},
    {{"(disj2 goal goal)", "Gives the answers of both goals.", dialects::trs2},
     GoalOperator::Disjoin, 0, 2},
    {{"(once goal)", "Keeps the goal's first answer.", dialects::trs2}, GoalOperator::Once, 0, 1},
    {{"(ifte question then else)",
      "Goes on with `then` if the question has an answer, and otherwise with `else`.",
      dialects::trs2},
     GoalOperator::IfThenElse, 0, 3},
    {{"(call/fresh name procedure)", "Calls the procedure with a new logic variable.",
      dialects::trs2},
     GoalOperator::CallFresh, 2},
    {{"(%limit-calls count counter goal)", "The heart of lambda-limited.", dialects::trs1},
     GoalOperator::LimitCalls, 2, 1},
};

inline constexpr GoalSyntax goalSyntax[] = {
    {{"(fresh (x ...) goal ...)", "Makes new logic variables; all the goals must succeed.",
      dialects::all, true}, 1},
    {{"(exist (x ...) goal ...)", "An older name for fresh.", dialects::none}, 1},
    {{"(project (x ...) goal ...)", "Lets Scheme code see the current values of logic variables.",
      dialects::all}, 1},
    {{"(conj goal ...)", "All the goals must succeed.", dialects::trs2}, 0},
    {{"(all goal ...)", "All the goals must succeed, as in the first edition.", dialects::trs1}, 0},
    {{"(alli goal ...)", "All the goals must succeed, and their answers interleave.",
      dialects::trs1}, 0},
    {{"(disj goal ...)", "Gives the answers of each goal.", dialects::trs2}, 0},
    {{"(conde (goal ...) ...)", "Gives the answers of each clause.", dialects::all, true}, 0},
    {{"(condi (goal ...) ...)", "Gives the answers of each clause, interleaved.", dialects::trs1,
      true}, 0},
    {{"(conda (question goal ...) ...)", "Commits to the first clause whose question succeeds.",
      dialects::all, true}, 0},
    {{"(condu (question goal ...) ...)", "Like conda, and keeps one answer of the question.",
      dialects::all, true}, 0},
    {{"(run count (x ...) goal ...)", "A list of at most count answers.", dialects::all}, 2},
    {{"(run* (x ...) goal ...)", "A list of every answer.", dialects::all, true}, 1},
    {{"(defrel (name x ...) goal ...)", "Defines a relation.", dialects::faster | dialects::trs2,
      true}, 1},
    {{"(define-relation (name x ...) goal ...)", "Another name for defrel.", dialects::none}, 1},
};
// clang-format on

/// Each of these is null when nothing has that name.
constexpr const BuiltinGoal* findBuiltinGoal(std::string_view name) {
  for (const BuiltinGoal& goal : builtinGoals) {
    if (goal.name() == name) return &goal;
  }
  return nullptr;
}

constexpr const GoalSyntax* findGoalSyntax(std::string_view name) {
  for (const GoalSyntax& form : goalSyntax) {
    if (form.name() == name) return &form;
  }
  return nullptr;
}

constexpr const GoalDescription* findGoalDescription(std::string_view name) {
  if (const BuiltinGoal* goal = findBuiltinGoal(name)) return goal;
  return findGoalSyntax(name);
}

/// The first goal with this operator. Only `Constrain` has several.
constexpr const BuiltinGoal& builtinGoal(GoalOperator op) {
  const BuiltinGoal* goal = builtinGoals;
  while (goal->op != op) ++goal;
  return *goal;
}

}  // namespace relata
