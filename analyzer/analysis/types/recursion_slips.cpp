#include "analysis/types/recursion_slips.h"

#include <algorithm>
#include <utility>

namespace relata::analysis::types {
namespace {

/// A goal that matches a parameter with a pattern.
struct Case {
  const Statement* statement = nullptr;
  VariableId parameter = 0;
  /// In the callee, for a call such as `(conso a d l)`.
  PatternId pattern = 0;
  /// The variable that stands for the pattern's tail, or `none`.
  PatternId tail = none;
};

class RecursionSlips {
 public:
  RecursionSlips(const Patterns& patterns, const Typing& typing)
      : patterns_(patterns), typing_(typing) {}

  std::vector<Slip> run() {
    for (id_ = 0; id_ < patterns_.model.relations.size(); ++id_) {
      if (patterns_.model[id_].origin != Origin::Bundled && readRelation()) checkRelation();
    }
    return std::move(slips_);
  }

 private:
  /// `none` unless the term is a written parameter of the relation.
  VariableId parameterAt(PatternId term, RelationId in) const {
    if (!patterns_[term].isVariable()) return none;
    const VariableId local = patterns_[term].first - patterns_.variableOf(in, 0);
    return local < patterns_.model[in].writtenCount ? local : none;
  }

  PatternId tailOf(PatternId list) const {
    const Pattern& pattern = patterns_[list];
    const PatternId last = pattern.first + pattern.count - 1;
    return pattern.isList() && pattern.dotted && patterns_[last].isVariable() ? last : none;
  }

  /// Whether it calls itself, and is small enough to compare each call with each case.
  bool readRelation() {
    constexpr std::size_t mostPairs = 20'000;
    calls_.clear();
    cases_.clear();
    for (const StatementId each : patterns_.statementsOf(id_)) {
      if (patterns_.statements[each].callee == id_) calls_.push_back(&patterns_.statements[each]);
    }
    if (calls_.empty()) return false;
    for (const StatementId each : patterns_.statementsOf(id_)) readCase(patterns_.statements[each]);
    return calls_.size() * cases_.size() <= mostPairs;
  }

  void readCase(const Statement& statement) {
    const Statement* match = &statement;
    if (statement.kind == Statement::Kind::Call) {
      const auto body = patterns_.statementsOf(statement.callee);
      if (body.size() != 1) return;
      match = &patterns_.statements[body.front()];
    }
    if (match->kind != Statement::Kind::Unify && match->kind != Statement::Kind::Sort) return;
    const auto here = [&](PatternId term) {
      if (match == &statement || term == none) return term;
      const VariableId parameter = parameterAt(term, statement.callee);
      return parameter != none ? statement.first + parameter : none;
    };
    const PatternId subject = here(match->first);
    if (subject == none || parameterAt(subject, id_) == none ||
        patterns_[match->first + 1].isVariable()) {
      return;
    }
    const PatternId tail = here(tailOf(match->first + 1));
    cases_.push_back({&statement, parameterAt(subject, id_), match->first + 1,
                      tail != none && patterns_[tail].isVariable() ? tail : none});
  }

  void checkRelation() {
    for (const Statement* call : calls_) {
      for (const Case& each : cases_) {
        if (!patterns_[each.pattern].isList() || !patterns_.governs(*each.statement, *call))
          continue;
        if (parameterAt(call->first + each.parameter, id_) == each.parameter) {
          checkWhole(*call, each);
        } else {
          checkLastItem(*call, each);
        }
      }
    }
  }

  /// The tail of a list, or the first field of a tag, that no other goal mentions.
  PatternId unusedPartOf(const Case& match) const {
    const auto isUnused = [&](PatternId id) {
      const Pattern& part = patterns_[id];
      return part.isVariable() && patterns_.uses[part.first] == 1 && part.span &&
             !patterns_.bindingOf(part).generated &&
             !patterns_.bindingOf(part).name.text().starts_with('_');
    };
    if (match.tail != none && isUnused(match.tail)) return match.tail;
    PatternId found = none;
    const ClassId whole = typing_.classes.find(patterns_.variableOf(id_, match.parameter));
    // The first item of a plain list is often of no interest.
    if (match.statement->kind != Statement::Kind::Unify ||
        (match.tail != none && !typing_.classes.hasSymbols(whole))) {
      return none;
    }
    patterns_.walk(match.pattern, [&](PatternId id) {
      if (found != none || !isUnused(id)) return;
      const ClassId own = typing_.classes.find(patterns_[id].first);
      if (own == whole || !typing_.classes.isKnown(own)) found = id;
    });
    return found;
  }

  /// Whether another clause has a case for the same parameter of which `accepts(Pattern)` holds.
  template <class Accepts>
  bool hasOtherCase(const Case& match, const Statement& call, Accepts&& accepts) const {
    return std::ranges::any_of(cases_, [&](const Case& other) {
      return other.parameter == match.parameter && !patterns_.governs(*other.statement, call) &&
             accepts(patterns_[other.pattern]);
    });
  }

  /// Whether a call recurs on the tail of another parameter.
  bool recursOnTail(const Statement& call) const {
    return std::ranges::any_of(cases_, [&](const Case& other) {
      const Pattern& argument = patterns_[call.first + other.parameter];
      return other.tail != none && argument.isVariable() &&
             argument.first == patterns_[other.tail].first;
    });
  }

  /// Whether a call passes a part of a parameter before the last in its place.
  bool recursOnInput(const Statement& call) const {
    return std::ranges::any_of(cases_, [&](const Case& other) {
      const Pattern& argument = patterns_[call.first + other.parameter];
      if (other.statement->use == Use::Built && other.statement->kind == Statement::Kind::Unify) {
        return false;
      }
      bool isPart = false;
      patterns_.walk(other.tail != none ? other.tail : other.pattern, [&](PatternId id) {
        isPart |= argument.isVariable() && patterns_[id].isVariable() &&
                  patterns_[id].first == argument.first;
      });
      return isPart;
    });
  }

  void checkWhole(const Statement& call, const Case& match) {
    const PatternId part = unusedPartOf(match);
    const PatternId argument = call.first + match.parameter;
    if (part == none || !patterns_[argument].span) return;
    const bool neverShrinks = std::ranges::all_of(calls_, [&](const Statement* each) {
      return parameterAt(each->first + match.parameter, id_) == match.parameter;
    });
    const bool awaitsEnd = neverShrinks && hasOtherCase(match, call, [](const Pattern& other) {
                             return other.kind == Pattern::Kind::Atom;
                           });
    if (!awaitsEnd && recursOnInput(call)) return;
    slips_.push_back(
        {.kind = Slip::Kind::WholeRecursion,
         .at = argument,
         .model = part,
         .against = {match.statement->kind == Statement::Kind::Call ? part : match.pattern}});
  }

  /// Whether another list without a dot ends in a term of its own class, so that lists are nested
  /// on purpose.
  bool isNestedElsewhere(PatternId list, ClassId in) {
    if (nested_.empty()) {
      nested_.resize(typing_.classes.size());
      for (PatternId id = 0; id < patterns_.patterns.size(); ++id) {
        const Pattern& other = patterns_[id];
        const ClassId place = typing_.placements[id].in;
        if (!other.isList() || other.dotted || other.count < 2 || place == none) continue;
        const ClassId last = typing_.placements[other.first + other.count - 1].in;
        const ClassId root = typing_.classes.find(place);
        if (last != none && typing_.classes.find(last) == root) nested_[root].push_back(id);
      }
    }
    return std::ranges::any_of(nested_[in], [&](PatternId other) {
      return patterns_[other].span != patterns_[list].span;
    });
  }

  void checkLastItem(const Statement& call, const Case& match) {
    const Pattern& list = patterns_[match.pattern];
    const Pattern& last = patterns_[list.first + list.count - 1];
    const Pattern& argument = patterns_[call.first + match.parameter];
    if (match.statement->kind != Statement::Kind::Unify || list.dotted || list.count < 2 ||
        !list.span || !last.isVariable() || !argument.isVariable() ||
        last.first != argument.first) {
      return;
    }
    const Classes& classes = typing_.classes;
    const ClassId whole = classes.find(last.first);
    const bool isTree = std::ranges::any_of(list.parts(), [&](PatternId id) {
      return patterns_[id].isSymbol() ||
             (&patterns_[id] != &last && classes.find(typing_.placements[id].in) == whole);
    });
    if (isTree || classes.hasSymbols(whole) || isNestedElsewhere(match.pattern, whole)) return;
    const bool hasListCase = hasOtherCase(match, call, [&](const Pattern& other) {
      return other.sorts == sort::empty || (other.isList() && (other.dotted || other.count == 1));
    });
    if (!hasListCase && !recursOnTail(call)) return;
    slips_.push_back(
        {.kind = Slip::Kind::Dot, .at = match.pattern, .against = {call.first + match.parameter}});
  }

  const Patterns& patterns_;
  const Typing& typing_;
  /// By class.
  std::vector<std::vector<PatternId>> nested_;
  RelationId id_ = 0;
  std::vector<const Statement*> calls_;
  std::vector<Case> cases_;
  std::vector<Slip> slips_;
};

}  // namespace

std::vector<Slip> findRecursionSlips(const Patterns& patterns, const Typing& typing) {
  return RecursionSlips(patterns, typing).run();
}

}  // namespace relata::analysis::types
