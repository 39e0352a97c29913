#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/types/index_range.h"
#include "analysis/types/types.h"

/// What types are inferred from: each term as a tree of written lists, and each goal as a statement
/// about such terms. Unlike the model's, these are numbered across the whole program.
namespace relata::analysis::types {

using PatternId = std::uint32_t;
using StatementId = std::uint32_t;

struct Pattern {
  enum class Kind : std::uint8_t { Variable, Atom, List, Unknown };
  Kind kind = Kind::Unknown;
  /// For a variable, what a type constraint in its clause leaves of it.
  Sorts sorts = sort::any;
  /// A list whose last part is its tail.
  bool dotted = false;
  /// A list that may be plain data, such as `(a b c)`: its first symbol is a tag only if the type
  /// has that tag, or has no pairs.
  bool isData = false;
  /// A variable, or the first of a list's consecutive parts.
  std::uint32_t first = 0;
  std::uint32_t count = 0;
  StatementId statement = 0;
  /// An atom's, as in `relations::Term`.
  std::int64_t value = 0;
  /// An atom's; null for an empty list that is not written.
  const Datum* datum = nullptr;
  /// In no file when a macro made it.
  Span span = {};

  bool isVariable() const { return kind == Kind::Variable; }
  bool isList() const { return kind == Kind::List; }
  bool isSymbol() const { return kind == Kind::Atom && sorts == sort::symbol; }
  bool isNarrowed() const { return isVariable() && sorts != sort::any; }
  std::uint32_t itemCount() const { return dotted ? count - 1 : count; }
  IndexRange parts() const { return {first, first + count}; }
};

struct Statement {
  enum class Kind : std::uint8_t {
    Unify,    ///< two terms; a variable comes first
    Call,     ///< a term for each parameter of `callee`
    Sort,     ///< a type constraint: a term, and an unknown one of the sort
    Differ,   ///< `=/=`
    Exclude,  ///< one term, which any part of another may be compared with, as in `absento`
    Opaque,   ///< the terms that an unknown goal mentions
    Answer,   ///< a query's variable, and what a test expects it to be
  };
  Kind kind = Kind::Unify;
  /// What its terms do; for a call, all but the result.
  Use use = Use::Built;
  /// A unification that takes apart a parameter, and so says what its relation accepts.
  bool isHead = false;
  RelationId relation = 0;
  RelationId callee = none;
  GoalId goal = 0;
  /// The innermost clause that holds it, or the whole body.
  GoalId clause = 0;
  PatternId first = 0;
  std::uint32_t count = 0;

  IndexRange terms() const { return {first, first + count}; }
};

struct Patterns {
  explicit Patterns(const relations::Model& lowered);

  const relations::Model& model;
  std::vector<Pattern> patterns;
  /// By relation, and within one in the order of its goals.
  std::vector<Statement> statements;
  /// By variable: in how many places it stands.
  std::vector<std::uint32_t> uses;

  const Pattern& operator[](PatternId id) const { return patterns[id]; }
  const Statement& statementOf(PatternId id) const { return statements[patterns[id].statement]; }
  IndexRange statementsOf(RelationId id) const {
    return {firstStatements_[id], firstStatements_[id + 1]};
  }
  std::uint32_t variableCount() const { return firstVariables_.back(); }
  std::uint32_t variableOf(RelationId id, VariableId local) const {
    return firstVariables_[id] + local;
  }
  /// Whether the clause of one statement holds the goal of another.
  bool governs(const Statement& outer, const Statement& inner) const {
    return outer.relation == inner.relation &&
           model[outer.relation].encloses(outer.clause, inner.goal);
  }
  /// For a pattern that is a variable.
  const core::Binding& bindingOf(const Pattern& variable) const;
  bool startsWithSymbol(const Pattern& pattern) const {
    return pattern.isList() && patterns[pattern.first].isSymbol();
  }
  /// What a term of a statement, or a part of one, does there.
  Use useOf(PatternId id) const;

  /// Calls `visit(PatternId)` on a pattern and all its parts, outermost first.
  template <class Visit>
  void walk(PatternId id, Visit&& visit) const {
    visit(id);
    if (!patterns[id].isList()) return;
    for (const PatternId part : patterns[id].parts()) walk(part, visit);
  }

 private:
  void findRoles(RelationId id);

  std::vector<StatementId> firstStatements_;
  std::vector<std::uint32_t> firstVariables_;
};

/// A query that is meant to have answers. Any other may be there to show what fails.
bool isMeantToSucceed(const relations::Relation& query);

/// The pattern of a datum that is no list, or is the empty one.
Pattern atomPattern(const Datum& datum);

}  // namespace relata::analysis::types
