#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/arena.h"
#include "expand/core/core.h"
#include "expand/core/program.h"
#include "meaning/definitions.h"

/// A program's relations and queries as first-order goals, whatever style they are written in.
/// Terms, goals and variables are numbered within their relation, so a result that names them by
/// number holds wherever the same text stands.
namespace relata::relations {

using RelationId = std::uint32_t;
using GoalId = std::uint32_t;
using TermId = std::uint32_t;
using VariableId = std::uint32_t;
using meaning::none;
using meaning::Purpose;

/// The host procedures whose result on small integers is worked out.
enum class Operation : std::uint8_t {
  Unknown,
  Add,
  Subtract,
  Multiply,
  Absolute,
  Equal,
  Less,
  Greater,
  AtMost,
  AtLeast,
  IsZero,
  IsEven,
  IsOdd,
  Not,
};

/// Consecutive numbers, or a stretch of `Relation::links`.
struct Range {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

struct Term {
  enum class Kind : std::uint8_t {
    Variable,  ///< `first` is the variable
    Atom,      ///< equal to another exactly when `sorts` and `value` are
    Pair,      ///< `first` and `second`
    Host,      ///< what `expr` evaluates to; see `Relation::operandsOf`
  };
  Kind kind = Kind::Atom;
  Sorts sorts = sort::any;
  Operation operation = Operation::Unknown;
  /// A host term that may hold other variables than its operands do, so is never known ground.
  bool isVolatile = false;
  /// Nodes, counting a shared one each time. Larger data is a host term.
  std::uint32_t size = 1;
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  /// An integer or a boolean itself; for other atoms, an identity.
  std::int64_t value = 0;
  /// Constant data as written; null for the empty list that ends a list.
  const Datum* datum = nullptr;
  /// A host term has this or else a `datum`, and so has the first pair of each written list.
  const core::Expr* expr = nullptr;
};

struct VariableInfo {
  const core::Binding* binding = nullptr;
  TermId term = 0;
};

/// A `let` or `project` name, and the term that it stands for.
struct Alias {
  const core::Binding* binding = nullptr;
  TermId term = 0;
};

struct Goal {
  enum class Kind : std::uint8_t {
    Fail,
    Unify,
    Constraint,
    Guard,    ///< the test of a goal-valued `if`: one term, which is `#f` when `negated`
    Call,     ///< `callee`, with a term for each of its parameters
    And,      ///< its children, with `fresh` variables; `succeed` has none
    Or,       ///< its children, each an `And`
    Commit,   ///< `conda` or `condu`: the same, and each child's first goal is its question
    Project,  ///< one `And`, which computes with the values of the terms
    Effect,   ///< host code that is evaluated for its effect; it mentions the terms
    Opaque,   ///< an unknown goal, which may bind the terms
  };
  /// What an `Or` was written as.
  enum class Source : std::uint8_t { Clauses, If, Member };

  Kind kind = Kind::And;
  Source source = Source::Clauses;
  bool negated = false;
  /// A `Commit` that takes only the first answer of its question.
  bool once = false;
  /// In this dialect, the goals inside are built only when this one runs.
  bool delays = false;
  /// In this dialect, running it first gives other branches a turn.
  bool suspends = false;
  /// Its own host code writes, changes state or asks `var?`.
  bool isObservable = false;
  /// A `let` with a name that no term can replace: of a procedure, a goal, or something with state.
  bool keepsItsNames = false;
  /// Of a `Project`'s terms, how many of the first are certain to raise an error when unbound.
  std::uint8_t strictCount = 0;
  GoalId parent = none;
  /// Goals are numbered parents first, and those inside this one end before `end`.
  GoalId end = 0;
  /// An index into `Relation::callees`.
  std::uint32_t callee = none;
  Range children = {};
  Range terms = {};
  Range fresh = {};
  /// Which unification or constraint it is.
  const BuiltinGoal* builtin = nullptr;
  /// For a clause, the whole choice.
  const core::Expr* expr = nullptr;
  Span span = {};

  bool isChoice() const { return kind == Kind::Or || kind == Kind::Commit; }
  /// A unification or a constraint: it has at most one answer, and can run at any time.
  bool isPrimitive() const {
    return kind == Kind::Fail || kind == Kind::Unify || kind == Kind::Constraint;
  }
  bool hasChildren() const { return kind == Kind::And || kind == Kind::Project || isChoice(); }
  /// Host code that cannot be seen through.
  bool isUnknown() const { return kind == Kind::Effect || kind == Kind::Opaque; }
  /// No goal may be moved across it.
  bool fixesOrder() const { return kind == Kind::Commit || isUnknown() || isObservable; }
  /// A normal form keeps it as it is written, and does not take it apart.
  bool isVerbatim() const {
    return kind == Kind::Commit || kind == Kind::Project || isUnknown() || source == Source::If ||
           keepsItsNames || (kind == Kind::And && expr->kind == core::Kind::Sequence);
  }
};

/// A procedure that gives a goal, a named goal, or a query. One that is defined inside another
/// form takes the local names that it uses as further parameters.
struct Relation {
  /// Absent for a query and for an anonymous procedure.
  Symbol name;
  /// The whole definition or query.
  Span span;
  Span nameSpan;
  /// A `Lambda`, a `Run`, or the value of a named goal.
  const core::Expr* expr = nullptr;
  const core::Binding* binding = nullptr;
  Origin origin = Origin::Entry;
  /// The same text as another relation, as it behaves once something that it calls is redefined.
  bool isCopy = false;

  Purpose purpose = Purpose::Shown;
  /// With `ExpectsAnswers`: how many, and whether none of them shows a variable.
  std::uint32_t expectedCount = 0;
  bool expectsGround = false;
  /// Those answers, as the test has them.
  const Datum* expected = nullptr;
  /// A query's count: absent for `run*`, and 0 when it is computed.
  std::optional<std::uint64_t> limit;

  /// The first variables are the parameters, and the first of those are the written ones.
  std::uint32_t parameterCount = 0;
  std::uint32_t writtenCount = 0;
  std::span<const VariableInfo> variables;
  std::span<const Alias> aliases;
  std::span<const Term> terms;
  /// The first is the body, an `And`.
  std::span<const Goal> goals;
  std::span<const std::uint32_t> links;
  /// One for each call, by the definitions in force when the relation is used.
  std::span<const RelationId> callees;
  /// Of what the body says, apart from its place, its names and its callees.
  std::uint64_t hash = 0;

  bool isQuery() const { return expr->kind == core::Kind::Run; }
  bool isProcedure() const { return expr->kind == core::Kind::Lambda; }
  std::span<const GoalId> childrenOf(const Goal& goal) const { return linked(goal.children); }
  std::span<const TermId> termsOf(const Goal& goal) const { return linked(goal.terms); }
  /// The arguments of a known operation, else the terms of the local names that it mentions.
  std::span<const TermId> operandsOf(const Term& host) const {
    return linked({host.first, host.second});
  }
  RelationId calleeOf(const Goal& call) const { return callees[call.callee]; }
  bool encloses(GoalId outer, GoalId inner) const {
    return outer <= inner && inner < goals[outer].end;
  }
  /// A goal and all those inside it.
  std::span<const Goal> subtree(GoalId id) const { return goals.subspan(id, goals[id].end - id); }
  std::string_view nameOf(VariableId id) const { return variables[id].binding->name.text(); }

  /// Calls `visit(VariableId)` on each occurrence, those in host terms included.
  template <class Visit>
  void forEachVariable(TermId id, Visit&& visit) const {
    for (; terms[id].kind == Term::Kind::Pair; id = terms[id].second) {
      forEachVariable(terms[id].first, visit);
    }
    if (terms[id].kind == Term::Kind::Variable) visit(terms[id].first);
    if (terms[id].kind != Term::Kind::Host) return;
    for (const TermId operand : operandsOf(terms[id])) forEachVariable(operand, visit);
  }
  /// The variables in a goal that are introduced outside it, in order and once each.
  std::vector<VariableId> variablesIn(GoalId id) const;

 private:
  std::span<const std::uint32_t> linked(Range range) const {
    return {links.data() + range.first, range.count};
  }
};

/// Valid while its program lives.
struct Model {
  Dialect dialect = Dialect::Faster;
  std::vector<Relation> relations;
  /// The program was past the budget, so there are no relations, and nothing follows from that.
  bool isAbandoned = false;
  Arena arena;

  const Relation& operator[](RelationId id) const { return relations[id]; }
  /// The query that was lowered from `run`, or `none`.
  RelationId find(const core::Run& run) const;
};

/// Folds `value` into a running hash.
constexpr std::uint64_t mixHash(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15ULL;
  return (hash ^ (hash >> 29U)) + 0x632BE59BD9B4E019ULL;
}

}  // namespace relata::relations
