#include "analysis/types/checking.h"

#include <algorithm>
#include <utility>

#include "analysis/types/automaton.h"

namespace relata::analysis::types {
namespace {

using State = Automaton::State;
using Transition = Automaton::Transition;

/// A term, or the items of a list from `item` on.
struct Suffix {
  PatternId id = 0;
  std::uint32_t item = 0;
};

class SignatureChecker {
 public:
  SignatureChecker(const Patterns& patterns, const Grammar& grammar,
                   const std::map<RelationId, Signature>& signatures)
      : patterns_(patterns),
        signatures_(signatures),
        automaton_(grammar),
        facts_(patterns.variableCount()) {
    result_.expected.resize(patterns.patterns.size(), none);
  }

  Checked run() {
    for (RelationId id = 0; id < patterns_.model.relations.size(); ++id) {
      relation_ = &patterns_.model[id];
      if (relation_->origin == Origin::Bundled || relation_->isCopy) continue;
      if (!relation_->isQuery() || isMeantToSucceed(*relation_)) checkRelation(id);
    }
    return std::move(result_);
  }

 private:
  /// What is known of a variable in the current clause.
  struct Fact {
    State state = none;
    Declarer declarer = {};
    PatternId source = none;
    /// A unification may have left only a part of its type.
    bool isRefined = false;
  };

  void checkRelation(RelationId id) {
    id_ = id;
    byClause_.clear();
    for (const StatementId each : patterns_.statementsOf(id)) {
      byClause_.emplace_back(patterns_.statements[each].clause, each);
    }
    std::ranges::sort(byClause_);
    const auto signature = signatures_.find(id);
    const std::size_t count = signature != signatures_.end() ? relation_->writtenCount : 0;
    for (VariableId i = 0; i < count; ++i) {
      const TypeId type = signature->second.parameters[i];
      if (!automaton_.holdsAll(type)) facts_[patterns_.variableOf(id, i)] = {type, {id, i}};
    }
    const std::size_t before = result_.mismatches.size();
    checkClause(0);
    if (count > 0 && result_.mismatches.size() == before) findMissingCases(signature->second);
  }

  std::vector<StatementId> statementsIn(GoalId clause) const {
    std::vector<StatementId> found;
    for (auto at = std::ranges::lower_bound(byClause_, std::pair(clause, 0U));
         at != byClause_.end() && at->first == clause; ++at) {
      found.push_back(at->second);
    }
    return found;
  }

  std::vector<GoalId> choicesIn(GoalId clause) const {
    std::vector<GoalId> found;
    for (GoalId id = clause + 1; id < relation_->goals[clause].end; ++id) {
      if (!relation_->goals[id].isChoice()) continue;
      found.push_back(id);
      id = relation_->goals[id].end - 1;
    }
    return found;
  }

  void learn(std::uint32_t variable, const Fact& fact) {
    trail_.emplace_back(variable, std::exchange(facts_[variable], fact));
  }

  void checkClause(GoalId clause) {
    const std::size_t outer = trail_.size();
    std::vector<StatementId> open = statementsIn(clause);
    for (const StatementId each : open) noteRefinement(patterns_.statements[each]);
    hasFailed_ = false;
    const auto checkUnifications = [&] {
      // Each round can give a type to a variable that an earlier goal takes apart.
      constexpr int mostRounds = 4;
      const auto isDone = [&](StatementId each) { return checkUnification(each); };
      for (int round = 0; round < mostRounds && std::erase_if(open, isDone) > 0; ++round) {
      }
    };
    checkUnifications();
    for (const StatementId each : open) checkCall(patterns_.statements[each]);
    checkUnifications();
    for (const GoalId choice : hasFailed_ ? std::vector<GoalId>() : choicesIn(clause)) {
      for (const GoalId line : relation_->childrenOf(relation_->goals[choice])) checkClause(line);
    }
    for (; trail_.size() > outer; trail_.pop_back()) {
      facts_[trail_.back().first] = trail_.back().second;
    }
  }

  void noteRefinement(const Statement& statement) {
    if (statement.kind != Statement::Kind::Unify || !patterns_[statement.first].isVariable() ||
        patterns_[statement.first + 1].isVariable()) {
      return;
    }
    Fact fact = facts_[patterns_[statement.first].first];
    fact.isRefined = true;
    learn(patterns_[statement.first].first, fact);
  }

  /// False for any other statement, and while neither side has a type.
  bool checkUnification(StatementId id) {
    const Statement& statement = patterns_.statements[id];
    if (statement.kind != Statement::Kind::Unify && statement.kind != Statement::Kind::Sort &&
        statement.kind != Statement::Kind::Answer) {
      return false;
    }
    for (std::uint32_t side = 0; side < 2; ++side) {
      const Pattern& typed = patterns_[statement.first + side];
      if (!typed.isVariable() || typed.isNarrowed() || facts_[typed.first].state == none) continue;
      const Fact fact = facts_[typed.first];
      result_.expected[statement.first + side] = automaton_.typeOf(fact.state);
      isLenient_ = fact.isRefined;
      checkTerm(statement.first + 1 - side, fact.state, fact.declarer);
      return true;
    }
    return false;
  }

  void checkCall(const Statement& call) {
    const auto signature = signatures_.find(call.callee);
    if (signature == signatures_.end()) return;
    isLenient_ = false;
    for (VariableId i = 0; i < signature->second.parameters.size(); ++i) {
      checkTerm(call.first + i, signature->second.parameters[i], {call.callee, i});
    }
  }

  void checkTerm(PatternId id, State state, Declarer declarer) {
    constexpr std::int64_t stepsForTerm = 50'000;
    fuel_ = stepsForTerm;
    check({id}, state, {.at = id, .expectedBy = declarer});
  }

  void fail(const Mismatch& mismatch) {
    if (!std::exchange(hasFailed_, true)) result_.mismatches.push_back(mismatch);
  }

  /// What is left of a list after its first item.
  Suffix restOf(Suffix list) const {
    const Pattern& pattern = patterns_[list.id];
    const bool isTail = pattern.dotted && list.item + 1 == pattern.itemCount();
    return isTail ? Suffix{pattern.first + list.item + 1} : Suffix{list.id, list.item + 1};
  }

  bool isPair(Suffix term) const {
    return patterns_[term.id].isList() && term.item < patterns_[term.id].count;
  }

  /// For anything but a pair and a variable that may be one.
  bool fitsLeaf(Suffix term, const Transition& way) const {
    const Pattern& pattern = patterns_[term.id];
    if (pattern.isList()) return (way.sorts & sort::empty) != 0;
    if ((way.sorts & pattern.sorts) == 0) return false;
    return pattern.kind != Pattern::Kind::Atom || way.kind == Transition::Kind::Sort ||
           way.value == pattern.value;
  }

  bool isCompatible(const Fact& fact, State state) {
    if (fact.state == none || automaton_.isWithin(fact.state, state) ||
        automaton_.isWithin(state, fact.state)) {
      return true;
    }
    return (isLenient_ || fact.isRefined || relation_->isQuery()) &&
           automaton_.overlap(fact.state, state);
  }

  bool fits(Suffix term, const Transition& way, bool withVariables) {
    if (!isPair(term)) return fitsLeaf(term, way);
    if (way.kind != Transition::Kind::Pair) return way.sorts == sort::any;
    return fits({patterns_[term.id].first + term.item}, way.head, withVariables) &&
           fits(restOf(term), way.tail, withVariables);
  }

  bool fits(Suffix term, State state, bool withVariables) {
    const Pattern& pattern = patterns_[term.id];
    if (--fuel_ < 0) return true;
    if (pattern.isVariable() && !pattern.isNarrowed()) {
      return !withVariables || isCompatible(facts_[pattern.first], state);
    }
    return std::ranges::any_of(
        automaton_[state], [&](const Transition& way) { return fits(term, way, withVariables); });
  }

  /// `around` blames the innermost whole term that has a type of its own.
  void check(Suffix term, State state, Mismatch around) {
    const Pattern& pattern = patterns_[term.id];
    if (term.item == 0 && automaton_.typeOf(state) != none) {
      result_.expected[term.id] = state;
      around = {.at = term.id, .expected = state, .expectedBy = around.expectedBy};
    }
    if (automaton_[state].size() == 1 && automaton_.holdsAll(state)) return;
    if (isPair(term)) return checkPair(term, state, around);
    if (!pattern.isVariable() || pattern.isNarrowed()) {
      if (!fits(term, state, false)) fail(around);
      return;
    }
    const Fact fact = facts_[pattern.first];
    if (fact.state == none) {
      return learn(pattern.first, {state, around.expectedBy, term.id, fact.isRefined});
    }
    if (isCompatible(fact, state)) return;
    if (around.at == term.id) around.found = automaton_.typeOf(fact.state);
    around.foundBy = fact.declarer;
    around.foundAt = fact.source;
    fail(around);
  }

  /// The ways that a list is meant to take: those with its tag, or else those with none. Only plain
  /// data may have a declared tag and be something else.
  std::vector<const Transition*> waysFor(Suffix term, State state) const {
    const Pattern& head = patterns_[patterns_[term.id].first + term.item];
    std::vector<const Transition*> ways;
    for (const bool isTagged : {true, false}) {
      for (const Transition& way : automaton_[state]) {
        if (way.kind == Transition::Kind::Pair && way.isTagged == isTagged &&
            (!isTagged || (head.isSymbol() && head.value == way.value))) {
          ways.push_back(&way);
        }
      }
      if (!ways.empty()) break;
    }
    return ways;
  }

  bool hasLengthOf(Suffix term, const Constructor* constructor) const {
    const Pattern& list = patterns_[term.id];
    if (constructor == nullptr) return true;
    const std::size_t written = list.itemCount() - term.item;
    const std::size_t declared = constructor->fields.size() + (constructor->tag ? 1 : 0);
    if (constructor->tail != none) return list.dotted || written >= declared;
    return list.dotted ? written <= declared : written == declared;
  }

  void checkPair(Suffix term, State state, Mismatch around) {
    const Pattern& list = patterns_[term.id];
    const std::vector<const Transition*> meant = waysFor(term, state);
    const bool hasTag = !meant.empty() && meant.front()->isTagged;
    std::vector<const Transition*> ways = meant;
    if (meant.size() > 1 || automaton_[state].size() > meant.size()) {
      std::erase_if(ways, [&](const Transition* way) { return !fits(term, *way, false); });
      if (ways.empty() && (!hasTag || list.isData) && fits(term, state, false)) return;
      if (ways.size() > 1) {
        const Transition* first = ways.front();
        std::erase_if(ways, [&](const Transition* way) { return !fits(term, *way, true); });
        if (ways.size() > 1) return;
        if (ways.empty()) ways.push_back(first);
      }
      if (ways.empty()) ways = meant;
    }
    std::erase_if(ways,
                  [&](const Transition* way) { return !hasLengthOf(term, way->constructor); });
    if (ways.size() != 1) {
      if (hasTag && ways.empty() && around.at == term.id) {
        around.namesake = meant.front()->constructor;
      }
      return fail(around);
    }
    if (hasTag) {
      result_.expected[list.first + term.item] = automaton_.typeOf(state);
    } else {
      check({list.first + term.item}, ways.front()->head, around);
    }
    check(restOf(term), ways.front()->tail, around);
  }

  /// The terms that a clause matches a variable with.
  std::vector<PatternId> testsOn(std::uint32_t variable, GoalId clause) const {
    std::vector<PatternId> tests;
    for (const StatementId each : statementsIn(clause)) {
      const Statement& statement = patterns_.statements[each];
      if ((statement.kind == Statement::Kind::Unify || statement.kind == Statement::Kind::Sort) &&
          patterns_[statement.first].isVariable() && patterns_[statement.first].first == variable &&
          (!patterns_[statement.first + 1].isVariable() ||
           patterns_[statement.first + 1].isNarrowed())) {
        tests.push_back(statement.first + 1);
      }
    }
    return tests;
  }

  /// Whether a test is written for that constructor, and does not merely overlap it.
  bool isCaseFor(PatternId test, const Transition& way, State state) {
    const Pattern& pattern = patterns_[test];
    if (patterns_.startsWithSymbol(pattern) && !way.isTagged) return false;
    if (pattern.isList() && way.isTagged && !patterns_.startsWithSymbol(pattern)) {
      const std::vector<const Transition*> meant = waysFor({test}, state);
      if (std::ranges::any_of(meant,
                              [&](const auto* each) { return fits({test}, *each, false); })) {
        return false;
      }
    }
    return fits({test}, way, false);
  }

  void findMissingCases(const Signature& signature) {
    const std::vector<GoalId> choices = choicesIn(0);
    if (choices.size() != 1) return;
    const auto lines = relation_->childrenOf(relation_->goals[choices[0]]);
    // The last of several parameters is the result, which need not take every form.
    for (VariableId i = 0; i == 0 || i + 1 < signature.parameters.size(); ++i) {
      std::vector<PatternId> tests;
      const bool isDispatched = std::ranges::all_of(lines, [&](GoalId line) {
        const std::vector<PatternId> found = testsOn(patterns_.variableOf(id_, i), line);
        tests.insert(tests.end(), found.begin(), found.end());
        return !found.empty();
      });
      if (!isDispatched) continue;
      const State state = signature.parameters[i];
      MissingCases missing{id_, i, choices[0]};
      for (const Transition& way : automaton_[state]) {
        fuel_ = static_cast<std::int64_t>(tests.size()) * 1'000;
        if (std::ranges::none_of(tests,
                                 [&](PatternId test) { return isCaseFor(test, way, state); })) {
          missing.constructors.push_back(way.constructor);
        }
      }
      // With most cases left out, the relation picks some terms on purpose.
      const std::size_t count = missing.constructors.size();
      if (count > 0 && 2 * count <= automaton_[state].size() && !automaton_.holdsAll(state)) {
        result_.missing.push_back(std::move(missing));
      }
      return;
    }
  }

  const Patterns& patterns_;
  const std::map<RelationId, Signature>& signatures_;
  Automaton automaton_;
  Checked result_;
  RelationId id_ = 0;
  const relations::Relation* relation_ = nullptr;
  std::vector<std::pair<GoalId, StatementId>> byClause_;
  std::vector<Fact> facts_;
  std::vector<std::pair<std::uint32_t, Fact>> trail_;
  bool hasFailed_ = false;
  /// The type that is being checked for may be only partly meant.
  bool isLenient_ = false;
  std::int64_t fuel_ = 0;
};

}  // namespace

Checked checkSignatures(const Patterns& patterns, const Grammar& grammar,
                        const std::map<RelationId, Signature>& signatures) {
  return SignatureChecker(patterns, grammar, signatures).run();
}

}  // namespace relata::analysis::types
