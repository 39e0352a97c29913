#include "analysis/types/goal_trial.h"

#include <algorithm>
#include <utility>

#include "analysis/types/edits.h"

namespace relata::analysis::types {
namespace {

class GoalTrial {
 public:
  GoalTrial(Patterns& patterns, Typing& typing, const std::vector<std::uint32_t>& wholes,
            const Scheme& callee)
      : patterns_(patterns), typing_(typing), wholes_(wholes), callee_(callee) {}

  std::optional<Candidate> examine(StatementId id) {
    const Statement statement = patterns_.statements[id];
    if (statement.kind != Statement::Kind::Call && statement.kind != Statement::Kind::Unify)
      return std::nullopt;
    const Agreement written = agreementOf(id);
    if (written.faults() == 0 && !mayRecurOnField(statement)) return std::nullopt;
    std::optional<Candidate> best;
    for (const Slip& slip : editsOf(patterns_, statement)) {
      if (slip.kind == Slip::Kind::ItemForList && !isItem(slip.at, statement)) continue;
      if (isSymmetry(slip, statement)) continue;
      const bool recurs = restoresRecursion(slip, statement);
      if (!recurs && written.faults() == 0) continue;
      Agreement edited;
      {
        const TrialEdit edit(patterns_, slip);
        edited = agreementOf(id);
        edited.confirmations += recurs ? 1 : 0;
        if (!isBorneOut(slip, written, edited, recurs)) continue;
      }
      if (slip.kind != Slip::Kind::SwappedTerms && isVariant(statement)) continue;
      if (turnsTree(slip, statement) && edited.confirmations < written.confirmations + 2) continue;
      const std::uint32_t support = 2 * edited.confirmations + edited.matches;
      if (!best || support > best->support) best = {slip, id, support};
    }
    if (!best) return std::nullopt;
    for (const PatternId source : written.against) {
      if (source != none) best->slip.against.push_back(source);
    }
    return best;
  }

 private:
  Agreement agreementOf(StatementId id) {
    const Classes::Mark mark = typing_.classes.markTrial();
    typing_.apply(patterns_.statements[id], callee_);
    typing_.dropData();
    const Agreement agreement = typing_.classes.agreement();
    typing_.classes.undo(mark);
    return agreement;
  }

  /// Whether an argument is a field that nothing else mentions, and `parameter` has the type of the
  /// term that it is a field of, as when a relation recurs on it.
  bool isFieldFor(PatternId argument, ClassId parameter) const {
    const Pattern& field = patterns_[argument];
    const Classes& classes = typing_.classes;
    return field.isVariable() && !field.isNarrowed() && wholes_[field.first] != none &&
           !classes.isKnown(field.first) && classes.isKnown(parameter) &&
           classes.find(wholes_[field.first]) == classes.find(parameter);
  }

  /// Whether a swap lets a call recur on a field, which now goes to a parameter of another type.
  bool restoresRecursion(const Slip& swap, const Statement& call) const {
    if (swap.kind != Slip::Kind::SwappedTerms || call.callee != call.relation ||
        swap.at >= call.first + call.count) {
      return false;
    }
    const auto moves = [&](PatternId from, PatternId to) {
      const ClassId left = patterns_.variableOf(call.callee, from - call.first);
      const ClassId taken = patterns_.variableOf(call.callee, to - call.first);
      const Classes& classes = typing_.classes;
      const bool isPart = patterns_[to].isVariable() && wholes_[patterns_[to].first] != none &&
                          classes.find(wholes_[patterns_[to].first]) == classes.find(taken);
      return isFieldFor(from, taken) && !isPart && patterns_.uses[patterns_[from].first] == 2 &&
             classes.hasSymbols(taken) && classes.isKnown(left) &&
             classes.find(left) != classes.find(taken);
    };
    return moves(swap.at, swap.model) || moves(swap.model, swap.at);
  }

  bool mayRecurOnField(const Statement& call) const {
    return call.callee == call.relation && std::ranges::any_of(call.terms(), [&](PatternId id) {
             const Pattern& field = patterns_[id];
             return field.isVariable() && wholes_[field.first] != none &&
                    patterns_.uses[field.first] == 2 && !typing_.classes.isKnown(field.first) &&
                    !isFieldFor(id, patterns_.variableOf(call.callee, id - call.first));
           });
  }

  /// Whether its relation has another case for the same variable and tag, which differs on purpose.
  bool isVariant(const Statement& statement) const {
    const auto tagOf = [&](const Statement& each) {
      const Pattern& term = patterns_[each.first + 1];
      return std::pair(patterns_[each.first].first, patterns_[term.first].value);
    };
    const auto isCase = [&](const Statement& each) {
      return each.kind == Statement::Kind::Unify && each.isHead &&
             patterns_.startsWithSymbol(patterns_[each.first + 1]);
    };
    return isCase(statement) &&
           std::ranges::any_of(patterns_.statementsOf(statement.relation), [&](StatementId id) {
             const Statement& other = patterns_.statements[id];
             return isCase(other) && other.clause != statement.clause &&
                    tagOf(other) == tagOf(statement);
           });
  }

  /// Whether an edit swaps the halves of a parameter. In a tree, either may have the whole's type.
  bool turnsTree(const Slip& slip, const Statement& statement) const {
    if (slip.kind != Slip::Kind::SwappedTerms || !statement.isHead) return false;
    const Pattern& list = patterns_[statement.first + 1];
    return list.isList() && list.dotted && slip.at == list.first;
  }

  bool isParameter(PatternId id) const {
    const RelationId owner = patterns_.statementOf(id).relation;
    return patterns_[id].isVariable() && patterns_[id].first - patterns_.variableOf(owner, 0) <
                                             patterns_.model[owner].parameterCount;
  }

  /// Whether a relation calls itself with two of its parameters in each other's place.
  bool isSymmetry(const Slip& slip, const Statement& statement) const {
    return slip.kind == Slip::Kind::SwappedTerms && statement.callee == statement.relation &&
           isParameter(slip.at) && isParameter(slip.model);
  }

  /// Whether a unification gives a result that is a flat list everywhere else.
  bool givesFlatList(const Statement& statement) const {
    if (!statement.isHead || statement.use != Use::Built) return false;
    const Classes& classes = typing_.classes;
    const ClassId result = classes.find(patterns_[statement.first].first);
    const FormId pair = classes.lookUp(result, FormKey::pair());
    return pair != none && !classes.hasSymbols(result) &&
           classes.lookUp(result, FormKey::emptyList()) != none &&
           classes.find(classes[pair].parts + 1) == result && !classes.isKnown(classes[pair].parts);
  }

  bool holdsLists(ClassId in) const {
    return typing_.classes.lookUp(in, FormKey::pair()) != none ||
           typing_.classes.lookUp(in, FormKey::emptyList()) != none;
  }

  /// Whether a variable can only be an item. A result may be a list and a value at once.
  bool isItem(PatternId id, const Statement& statement) const {
    const Pattern& variable = patterns_[id];
    if (variable.isNarrowed()) return true;
    if (statement.kind == Statement::Kind::Call && id < statement.first + statement.count &&
        (isParameter(id) || patterns_.useOf(id) == Use::Matched)) {
      return false;
    }
    return !holdsLists(variable.first);
  }

  /// Whether the other goals bear an edit out, and do not merely say less about it.
  bool isBorneOut(const Slip& slip, const Agreement& written, const Agreement& edited,
                  bool recurs) const {
    if (edited.faults() < written.faults() && edited.confirmations > written.confirmations + 1)
      return true;
    if (edited.faults() > 0 || edited.confirmations < written.confirmations) return false;
    if (written.faults() == written.widenings && !recurs) return false;
    if (edited.confirmations > written.confirmations) return true;
    if (slip.kind == Slip::Kind::Dot && patterns_[slip.at].dotted) {
      // The other goals have the same pair, and never a list after its dot.
      const Pattern& list = patterns_[slip.at];
      const ClassId rest = typing_.placements[list.first + list.count - 1].in;
      if (rest < typing_.classes.size() && typing_.classes.hasSymbols(rest) && !holdsLists(rest))
        return true;
    }
    if (slip.kind == Slip::Kind::ItemForList) {
      return patterns_[patterns_[slip.at].first].isNarrowed() &&
             (edited.matches > written.matches || givesFlatList(patterns_.statementOf(slip.at)));
    }
    if (edited.matches <= written.matches) return false;
    // A variable of which nothing is known fits anywhere, so moving it proves nothing.
    const auto isUnknown = [&](PatternId id) {
      const Pattern& term = patterns_[id];
      return term.isVariable() && !term.isNarrowed() && !typing_.classes.isKnown(term.first);
    };
    if (slip.kind == Slip::Kind::SwappedTerms && (isUnknown(slip.at) || isUnknown(slip.model)))
      return false;
    return written.faults() > 1 || written.clashes > 0 || edited.matches > written.matches + 1;
  }

  Patterns& patterns_;
  Typing& typing_;
  const std::vector<std::uint32_t>& wholes_;
  const Scheme& callee_;
};

}  // namespace

std::vector<std::uint32_t> wholesOf(const Patterns& patterns) {
  std::vector<std::uint32_t> wholes(patterns.variableCount(), none);
  for (const Statement& match : patterns.statements) {
    if (!match.isHead || !patterns[match.first + 1].isList()) continue;
    patterns.walk(match.first + 1, [&](PatternId id) {
      if (patterns[id].isVariable()) wholes[patterns[id].first] = patterns[match.first].first;
    });
  }
  return wholes;
}

std::optional<Candidate> findBetterGoal(Patterns& patterns, Typing& typing,
                                        const std::vector<std::uint32_t>& wholes, StatementId id,
                                        const Scheme& callee) {
  return GoalTrial(patterns, typing, wholes, callee).examine(id);
}

}  // namespace relata::analysis::types
