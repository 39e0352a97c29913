#include "analysis/types/recursion_slips.h"

#include <algorithm>
#include <map>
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
    checkLastItems();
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

  ClassId classAt(PatternId id) const {
    const ClassId in = typing_.placements[id].in;
    return in != none ? typing_.classes.find(in) : none;
  }

  /// A list without a dot or a tag, of which the last item, and no other, has the list's own type.
  bool endsInOwnType(PatternId id) const {
    const Pattern& list = patterns_[id];
    const PatternId last = list.first + list.count - 1;
    if (list.dotted || list.count < 2 || !patterns_[last].isVariable()) return false;
    return !typing_.classes.hasSymbols(classAt(id)) &&
           std::ranges::all_of(list.parts(), [&](PatternId part) {
             return !patterns_[part].isSymbol() && (classAt(part) == classAt(id)) == (part == last);
           });
  }

  /// Whether a list's type has other lists of the usual kind, or its clause takes one apart.
  bool isAmongLists(PatternId id, const std::vector<PatternId>& others) const {
    const auto isUsual = [&](PatternId other) {
      return patterns_[other].dotted || patterns_[other].count == 1;
    };
    bool found = typing_.classes.lookUp(classAt(id), FormKey::emptyList()) != none ||
                 std::ranges::any_of(others, isUsual);
    const Statement& home = patterns_.statementOf(id);
    for (const StatementId each : patterns_.statementsOf(home.relation)) {
      if (patterns_.statements[each].clause != home.clause) continue;
      for (const PatternId term : patterns_.statements[each].terms()) {
        patterns_.walk(term, [&](PatternId part) {
          found |= tailOf(part) != none && classAt(tailOf(part)) == classAt(part);
        });
      }
    }
    return found;
  }

  /// Where two places nest their lists in that way, it is on purpose.
  void checkLastItems() {
    std::map<ClassId, std::vector<PatternId>> nested;
    std::vector<PatternId> lists;
    for (PatternId id = 0; id < patterns_.patterns.size(); ++id) {
      const Pattern& list = patterns_[id];
      if (!list.isList() || list.isData || classAt(id) == none) continue;
      lists.push_back(id);
      if (list.span && endsInOwnType(id)) nested[classAt(id)].push_back(id);
    }
    std::map<ClassId, std::vector<PatternId>> others;
    for (const PatternId id : lists) {
      if (nested.contains(classAt(id))) others[classAt(id)].push_back(id);
    }
    for (const auto& [in, places] : nested) {
      const Pattern& list = patterns_[places.front()];
      const auto isSame = [&](PatternId id) { return patterns_[id].span == list.span; };
      if (list.span.isBundled() || !std::ranges::all_of(places, isSame) ||
          !isAmongLists(places.front(), others[in])) {
        continue;
      }
      slips_.push_back({.kind = Slip::Kind::Dot,
                        .at = places.front(),
                        .against = otherUsesOf(list.first + list.count - 1)});
    }
  }

  std::vector<PatternId> otherUsesOf(PatternId variable) const {
    std::vector<PatternId> found;
    for (const StatementId each :
         patterns_.statementsOf(patterns_.statementOf(variable).relation)) {
      for (const PatternId term : patterns_.statements[each].terms()) {
        patterns_.walk(term, [&](PatternId id) {
          if (id != variable && patterns_[id].isVariable() &&
              patterns_[id].first == patterns_[variable].first)
            found.push_back(id);
        });
      }
    }
    return found;
  }

  const Patterns& patterns_;
  const Typing& typing_;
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
