#include "analysis/types/patterns.h"

#include <algorithm>
#include <utility>

#include "meaning/terms.h"
#include "relations/terms.h"

namespace relata::analysis::types {
namespace {

using relations::Goal;
using relations::Relation;
using relations::Term;
using relations::TermId;

/// Every implementation starts the name of a reified variable with an underscore.
bool isReified(const Datum& datum) { return datum.name.text().starts_with('_'); }

/// Whether an item after an answer's value lists its constraints, or sets them apart.
bool isResidue(const Datum* item) {
  return item->isSymbol(":") || std::ranges::any_of(builtinGoals, [&](const BuiltinGoal& goal) {
           return !goal.label.empty() && item->startsWith(goal.label);
         });
}

/// Adds the statements of one relation.
class PatternReader {
 public:
  explicit PatternReader(Patterns& all) : all_(all) {}

  void read(RelationId id) {
    id_ = id;
    relation_ = &all_.model[id];
    // Each use of a `let` name is a copy of its term, so copies could outgrow the text.
    room_ = all_.patterns.size() + 8 * (relation_->terms.size() + relation_->links.size()) + 2'000;
    narrowed_.assign(relation_->variables.size(), sort::any);
    readClause(0);
    if (relation_->expected == nullptr) return;
    for (const Datum* answer : relation_->expected->items) readAnswer(*answer);
  }

 private:
  /// A term, and the code that gives it at this place if that is known.
  struct Part {
    TermId term = 0;
    const core::Expr* expr = nullptr;
  };

  const Term& termAt(TermId id) const { return relation_->terms[id]; }

  /// Calls `visit(GoalId)` on the goals of a clause, without entering a choice.
  template <class Visit>
  void forEachGoal(GoalId clause, Visit&& visit) const {
    for (GoalId id = clause + 1; id < relation_->goals[clause].end;) {
      visit(id);
      id = relation_->goals[id].isChoice() ? relation_->goals[id].end : id + 1;
    }
  }

  static bool isTypeConstraint(const Goal& goal) {
    return goal.kind == Goal::Kind::Constraint && goal.builtin->constraint == ConstraintKind::Type;
  }

  void readClause(GoalId clause) {
    const std::size_t outer = narrowings_.size();
    forEachGoal(clause, [&](GoalId id) {
      const Goal& goal = relation_->goals[id];
      if (!isTypeConstraint(goal)) return;
      const Term& term = termAt(relation_->termsOf(goal)[0]);
      if (term.kind != Term::Kind::Variable || narrowed_[term.first] != sort::any) return;
      narrowed_[term.first] = goal.builtin->sorts;
      narrowings_.push_back(term.first);
    });
    forEachGoal(clause, [&](GoalId id) {
      const Goal& goal = relation_->goals[id];
      if (goal.isChoice()) {
        for (const GoalId line : relation_->childrenOf(goal)) readClause(line);
      } else {
        goal_ = id;
        clause_ = clause;
        readGoal(goal);
      }
    });
    for (; narrowings_.size() > outer; narrowings_.pop_back()) {
      narrowed_[narrowings_.back()] = sort::any;
    }
  }

  Part argument(const Goal& goal, std::size_t index) const {
    const auto* call = goal.expr->as<core::Call>();
    const bool isWritten = call != nullptr && index < call->arguments.size() && !goal.isUnknown() &&
                           relation_->goals[clause_].expr != call;
    return {relation_->termsOf(goal)[index], isWritten ? call->arguments[index] : nullptr};
  }

  void readGoal(const Goal& goal) {
    using Kind = Statement::Kind;
    if (goal.kind == Goal::Kind::Unify) return readUnify(argument(goal, 0), argument(goal, 1));
    if (isTypeConstraint(goal)) {
      const PatternId first = open(Kind::Sort, 2);
      fill(first, argument(goal, 0), true);
      if (all_[first].isVariable()) all_.patterns[first].sorts = sort::any;
      all_.patterns[first + 1].sorts = goal.builtin->sorts;
    } else if (goal.kind == Goal::Kind::Constraint) {
      const bool isPair = goal.builtin->constraint == ConstraintKind::Disequality;
      readArguments(goal, isPair ? Kind::Differ : Kind::Exclude, isPair ? 2 : 1);
    } else if (goal.kind == Goal::Kind::Call) {
      readArguments(goal, Kind::Call, goal.terms.count);
      all_.statements.back().callee = relation_->calleeOf(goal);
    } else if (goal.isUnknown()) {
      readArguments(goal, Kind::Opaque, goal.terms.count);
    }
  }

  void readArguments(const Goal& goal, Statement::Kind kind, std::uint32_t count) {
    const PatternId first = open(kind, count);
    for (std::uint32_t i = 0; i < count; ++i) fill(first + i, argument(goal, i), true);
  }

  void readUnify(Part left, Part right) {
    if (left.term == right.term) return;
    if (termAt(left.term).kind == Term::Kind::Pair && termAt(right.term).kind == Term::Kind::Pair) {
      // Such as the patterns and the subjects of a `matche`.
      const std::size_t base = parts_.size();
      const bool leftIsDotted = pushParts(left.term);
      const std::size_t count = parts_.size() - base;
      const bool isAlike =
          pushParts(right.term) == leftIsDotted && parts_.size() == base + 2 * count;
      for (std::size_t i = 0; isAlike && i < count; ++i) {
        readUnify(parts_[base + i], parts_[base + count + i]);
      }
      parts_.resize(base);
      if (isAlike) return;
    }
    if (termAt(left.term).kind != Term::Kind::Variable) std::swap(left, right);
    const PatternId first = open(Statement::Kind::Unify, 2);
    fill(first, left, false);
    fill(first + 1, right, false);
  }

  /// Adds a statement, and gives the first of its terms.
  PatternId open(Statement::Kind kind, std::uint32_t count) {
    all_.statements.push_back(
        {.kind = kind, .relation = id_, .goal = goal_, .clause = clause_, .count = count});
    return all_.statements.back().first = allocate(count);
  }

  PatternId allocate(std::size_t count) {
    const auto first = static_cast<PatternId>(all_.patterns.size());
    all_.patterns.resize(first + count,
                         {.statement = static_cast<StatementId>(all_.statements.size() - 1)});
    return first;
  }

  static const core::Expr* partOf(const core::Expr* list, std::size_t index) {
    if (list == nullptr) return nullptr;
    if (const auto* quoted = list->as<core::List>()) {
      return index < quoted->items.size() ? quoted->items[index] : quoted->tail;
    }
    const core::Exprs arguments = list->as<core::Call>()->arguments;
    return index < arguments.size() ? arguments[index] : nullptr;
  }

  bool startsWithSymbol(TermId list) const {
    const Term& head = termAt(termAt(list).first);
    return head.kind == Term::Kind::Atom && head.sorts == sort::symbol;
  }

  /// Pushes the items of a list, and then its tail if it has one, which the result tells. A list
  /// that is written after a dot stays the tail, unless it holds the fields of a tag.
  bool pushParts(TermId list) {
    const bool isTagged = startsWithSymbol(list);
    const core::Expr* written = termAt(list).expr;
    std::size_t index = 0;
    for (TermId at = list;; at = termAt(at).second) {
      const Term& term = termAt(at);
      if (term.kind == Term::Kind::Atom && term.sorts == sort::empty) return false;
      const bool startsAnother = at != list && (term.expr != nullptr || term.datum != nullptr);
      if (term.kind != Term::Kind::Pair || (startsAnother && (!isTagged || startsWithSymbol(at)))) {
        parts_.push_back({at, partOf(written, index)});
        return true;
      }
      if (startsAnother) {
        written = term.expr;
        index = 0;
      }
      parts_.push_back({term.first, partOf(written, index++)});
    }
  }

  static Span spanOf(const core::Expr* expr) {
    return expr != nullptr && !expr->generated ? expr->span : Span();
  }

  /// Whether the term is ground. `isLoose` says that it is then plain data.
  bool fill(PatternId id, Part part, bool isLoose) {
    const Term& term = termAt(part.term);
    Pattern pattern = all_[id];
    pattern.span = term.datum != nullptr ? term.datum->span : spanOf(part.expr);
    pattern.sorts = term.sorts;
    bool isGround = term.kind != Term::Kind::Variable;
    if (term.kind == Term::Kind::Variable) {
      pattern.kind = Pattern::Kind::Variable;
      pattern.first = all_.variableOf(id_, term.first);
      pattern.sorts = narrowed_[term.first];
    } else if (term.kind == Term::Kind::Atom) {
      pattern.kind = Pattern::Kind::Atom;
      pattern.value = term.value;
      pattern.datum = term.datum;
    } else if (term.kind == Term::Kind::Pair && all_.patterns.size() < room_) {
      const std::size_t base = parts_.size();
      pattern.kind = Pattern::Kind::List;
      pattern.dotted = pushParts(part.term);
      pattern.count = static_cast<std::uint32_t>(parts_.size() - base);
      pattern.first = allocate(pattern.count);
      if (term.expr != nullptr) pattern.span = spanOf(term.expr);
      for (std::uint32_t i = 0; i < pattern.count; ++i) {
        isGround &= fill(pattern.first + i, parts_[base + i], true);
      }
      parts_.resize(base);
      constexpr std::uint32_t mostPartsOfPattern = 4;
      pattern.isData =
          relation_->isQuery() || (isGround && (isLoose || pattern.count > mostPartsOfPattern));
    }
    all_.patterns[id] = pattern;
    return isGround;
  }

  void readAnswer(const Datum& answer) {
    int fuel = 2'000;
    if (!meaning::fits(answer, fuel)) return;
    goal_ = clause_ = 0;
    const Datum* value = &answer;
    if (answer.isProperList() && answer.items.size() > 1 && isResidue(answer.items[1])) {
      value = answer.items[0];
      for (const Datum* residue : answer.items.subspan(1)) {
        if (residue->items.empty()) continue;
        for (const Datum* item : residue->items.subspan(1)) {
          fillDatum(open(Statement::Kind::Exclude, 1), *item);
        }
      }
    }
    const std::uint32_t count = relation_->writtenCount;
    if (count != 1 && (!value->isProperList() || value->items.size() != count)) return;
    for (VariableId i = 0; i < count; ++i) {
      const PatternId first = open(Statement::Kind::Answer, 2);
      fill(first, {relation_->variables[i].term}, true);
      all_.patterns[first].sorts = sort::any;
      fillDatum(first + 1, count == 1 ? *value : *value->items[i]);
    }
  }

  void fillDatum(PatternId id, const Datum& datum) {
    Pattern pattern = isReified(datum) ? Pattern() : atomPattern(datum);
    if (datum.isList() && !datum.items.empty()) {
      pattern = {.kind = Pattern::Kind::List, .dotted = datum.tail != nullptr, .isData = true};
      pattern.count = static_cast<std::uint32_t>(datum.items.size() + (pattern.dotted ? 1 : 0));
      pattern.first = allocate(pattern.count);
      for (std::uint32_t i = 0; i < pattern.count; ++i) {
        fillDatum(pattern.first + i, i < datum.items.size() ? *datum.items[i] : *datum.tail);
      }
    }
    pattern.span = datum.span;
    pattern.statement = all_[id].statement;
    all_.patterns[id] = pattern;
  }

  Patterns& all_;
  RelationId id_ = 0;
  const Relation* relation_ = nullptr;
  GoalId goal_ = 0;
  GoalId clause_ = 0;
  std::size_t room_ = 0;
  std::vector<Sorts> narrowed_;
  std::vector<VariableId> narrowings_;
  std::vector<Part> parts_;
};

/// The last written parameter, if there are several.
VariableId resultOf(const Relation& relation) {
  return relation.writtenCount > 1 ? relation.writtenCount - 1 : none;
}

}  // namespace

Patterns::Patterns(const relations::Model& lowered) : model(lowered), firstVariables_{0} {
  std::size_t termCount = 0;
  for (const Relation& relation : model.relations) {
    firstVariables_.push_back(firstVariables_.back() +
                              static_cast<std::uint32_t>(relation.variables.size()));
    termCount += relation.terms.size() + relation.links.size();
  }
  patterns.reserve(termCount);
  PatternReader reader(*this);
  firstStatements_.push_back(0);
  for (RelationId id = 0; id < model.relations.size(); ++id) {
    reader.read(id);
    firstStatements_.push_back(static_cast<StatementId>(statements.size()));
    findRoles(id);
  }
  uses.resize(variableCount());
  for (const Pattern& pattern : patterns) {
    if (pattern.isVariable()) ++uses[pattern.first];
  }
}

void Patterns::findRoles(RelationId id) {
  // A variable is a parameter or a part of one; its value comes from an input or from a call.
  constexpr std::uint8_t inHead = 1, given = 2;
  const Relation& relation = model[id];
  std::vector<std::uint8_t> roles(relation.variables.size());
  for (VariableId i = 0; i < relation.parameterCount && !relation.isQuery(); ++i) {
    roles[i] = i == resultOf(relation) ? inHead : inHead | given;
  }
  const auto roleOf = [&](PatternId term) -> std::uint8_t {
    return patterns[term].isVariable() ? roles[patterns[term].first - firstVariables_[id]] : 0;
  };
  const auto spread = [&](PatternId term, std::uint8_t role) {
    if (role == 0) return;
    walk(term, [&](PatternId part) {
      const VariableId local = patterns[part].first - firstVariables_[id];
      if (patterns[part].isVariable() && (local >= relation.parameterCount || relation.isQuery()))
        roles[local] |= role;
    });
  };
  for (const StatementId each : statementsOf(id)) {
    const Statement& statement = statements[each];
    if (statement.kind == Statement::Kind::Unify) {
      spread(statement.first + 1, roleOf(statement.first));
      if (!roleOf(statement.first)) spread(statement.first, roleOf(statement.first + 1));
    } else if (statement.kind == Statement::Kind::Call) {
      const VariableId result = resultOf(model[statement.callee]);
      if (result != none && !roleOf(statement.first + result)) {
        spread(statement.first + result, given);
      }
    }
  }
  for (const StatementId each : statementsOf(id)) {
    Statement& statement = statements[each];
    if (statement.kind == Statement::Kind::Unify || statement.kind == Statement::Kind::Sort) {
      statement.isHead = (roleOf(statement.first) & inHead) != 0;
      if ((roleOf(statement.first) & given) != 0) statement.use = Use::Matched;
    } else if (statement.kind == Statement::Kind::Answer) {
      statement.use = Use::Expected;
    } else if (statement.kind != Statement::Kind::Call &&
               statement.kind != Statement::Kind::Opaque) {
      statement.use = Use::Excluded;
    }
  }
}

const core::Binding& Patterns::bindingOf(const Pattern& variable) const {
  const RelationId id = statements[variable.statement].relation;
  return *model[id].variables[variable.first - firstVariables_[id]].binding;
}

Use Patterns::useOf(PatternId id) const {
  const Statement& statement = statementOf(id);
  if (statement.kind != Statement::Kind::Call) return statement.use;
  const VariableId result = resultOf(model[statement.callee]);
  if (result == none) return Use::Built;
  // The parts of each term are numbered together, after those of the terms before it.
  PatternId end = none;
  for (PatternId later = statement.first + statement.count; --later > statement.first + result;) {
    if (patterns[later].isList()) end = patterns[later].first;
  }
  const Pattern& term = patterns[statement.first + result];
  const bool isInResult =
      id == statement.first + result || (term.isList() && term.first <= id && id < end);
  return isInResult ? Use::Matched : Use::Built;
}

bool isMeantToSucceed(const Relation& query) {
  return query.purpose == relations::Purpose::Shown ||
         query.purpose == relations::Purpose::ExpectsAnswers;
}

Pattern atomPattern(const Datum& datum) {
  const Term term = datum.isList() ? Term{.sorts = sort::empty} : relations::leafOf(datum);
  return {.kind = term.kind == Term::Kind::Atom ? Pattern::Kind::Atom : Pattern::Kind::Unknown,
          .sorts = term.sorts,
          .value = term.value,
          .datum = &datum,
          .span = datum.span};
}

}  // namespace relata::analysis::types
