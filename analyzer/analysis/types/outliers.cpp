#include "analysis/types/outliers.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <array>
#include "analysis/summaries/memo.h"
#include "analysis/types/edits.h"

namespace relata::analysis::types {
namespace {

/// Whether anything ties a parameter to a form or to another place.
bool isConstrained(const Scheme& scheme, std::uint32_t parameter) {
  const std::uint32_t node = scheme.parameters[parameter];
  return !scheme.nodes[node].forms.empty() || std::ranges::count(scheme.parameters, node) > 1 ||
         std::ranges::count(scheme.links, node) > 0;
}

/// As that of `conso` or `nullo`, which any list fits.
bool isTrivial(const Scheme& scheme) {
  const auto count = std::ranges::count_if(
      scheme.nodes, [](const Scheme::Node& node) { return !node.forms.empty(); });
  return count <= 1 && std::ranges::count(scheme.parameters, none) == 0;
}

class OutlierSearch {
 public:
  OutlierSearch(Patterns& patterns, const Summaries& summaries, const Inference& inference,
                Budget& budget, Memo* memo)
      : patterns_(patterns),
        summaries_(summaries),
        components_(summaries.components()),
        inference_(inference),
        budget_(budget),
        memo_(memo),
        typing_(patterns, Reading::Types),
        isCopied_(patterns.model.relations.size()) {}

  std::vector<Slip> run(const SourceFile& entry) {
    findCopiedRelations();
    findWholes();
    typing_.placements.resize(patterns_.patterns.size());
    for (const std::vector<StatementId>& group : groupsOf(entry)) {
      bool isSearched = false;
      const auto isClean = [&] {
        const std::size_t before = slips_.size();
        if (settle(group, 0).empty()) compareEntries(group);
        isSearched = true;
        return slips_.size() == before && afford(budget_, 1);
      };
      const bool wasClean = memo_ != nullptr && *memo_->get<bool>(keyOf(group), isClean);
      if (!wasClean && !isSearched) isClean();
    }
    return std::move(slips_);
  }

 private:
  struct Candidate {
    Slip slip;
    StatementId statement = 0;
    /// How much of the edited goal the others bear out.
    std::uint32_t support = 0;
  };

  std::uint64_t keyOf(std::span<const StatementId> group) const {
    constexpr std::uint64_t task = 0x6F75746C69657273;
    std::uint64_t key = task;
    for (const StatementId id : group) {
      const Statement& statement = patterns_.statements[id];
      key = relations::mixHash(key, summaries_.deepHashOf(statement.relation));
      if (statement.callee == none) continue;
      key = relations::mixHash(key, 2 * patterns_.model[statement.callee].name.hash() +
                                        (isCopied_[statement.callee] ? 1 : 0));
    }
    return key;
  }

  bool isExamined(RelationId id) const {
    const relations::Relation& relation = patterns_.model[id];
    return !relation.isQuery() && relation.origin != Origin::Bundled;
  }

  /// A generic relation whose calls all have the same types needs no copies, and without them its
  /// callers are evidence about its own goals.
  void findCopiedRelations() {
    std::vector<const Statement*> firstCalls(isCopied_.size());
    const auto classAt = [&](PatternId id) {
      return inference_.typing.classes.find(inference_.typing.placements[id].in);
    };
    for (const Statement& call : patterns_.statements) {
      if (call.kind != Statement::Kind::Call || !isExamined(call.relation) ||
          components_.together(call.relation, call.callee)) {
        continue;
      }
      if (isTrivial(inference_.schemes[call.callee])) isCopied_[call.callee] = true;
      const Statement*& first = firstCalls[call.callee];
      if (first == nullptr) first = &call;
      const Scheme& scheme = inference_.schemes[call.callee];
      for (std::uint32_t i = 0; i < call.count && !isCopied_[call.callee]; ++i) {
        isCopied_[call.callee] =
            !isExamined(call.callee) ||
            (scheme.isGeneric(i) && classAt(call.first + i) != classAt(first->first + i) &&
             isConstrained(scheme, i));
      }
    }
  }

  void findWholes() {
    wholes_.resize(patterns_.variableCount(), none);
    for (const Statement& match : patterns_.statements) {
      if (!match.isHead || !patterns_[match.first + 1].isList()) continue;
      patterns_.walk(match.first + 1, [&](PatternId id) {
        if (patterns_[id].isVariable()) wholes_[patterns_[id].first] = patterns_[match.first].first;
      });
    }
  }

  /// Where any list is a value, `(,name ,value)` fits the type of `(,name . ,value)`. So among the
  /// entries of one table, the spelling that stands alone is taken for the slip.
  void compareEntries(std::span<const StatementId> group) {
    std::array<std::vector<PatternId>, 2> lists;
    const auto addList = [&](PatternId id) {
      const Pattern& list = patterns_[id];
      if (!list.isList() || list.count != 2 || list.isData || !list.span ||
          patterns_[list.first].isSymbol()) {
        return;
      }
      const Pattern& value = patterns_[list.first + 1];
      if (value.isVariable() && patterns_.uses[value.first] > 1)
        lists[list.dotted ? 1 : 0].push_back(id);
    };
    for (const StatementId id : group) {
      if (patterns_.statements[id].kind == Statement::Kind::Opaque) continue;
      for (const PatternId term : patterns_.statements[id].terms()) patterns_.walk(term, addList);
    }
    if (lists[0].empty() || lists[1].empty()) return;
    Classes& classes = typing_.classes;
    const Classes::Mark mark = classes.mark();
    for (const StatementId id : group) apply(id);
    std::map<ClassId, std::array<std::vector<PatternId>, 2>> entries;
    const auto addEntry = [&](PatternId id) {
      const Pattern& list = patterns_[id];
      const Pattern& value = patterns_[list.first + 1];
      const ClassId in = typing_.placements[id].in;
      if (in == none) return;
      const FormId only = classes.firstForm(in);
      if (only == none || classes[only].next != none || classes[only].key != FormKey::pair())
        return;
      const ClassId rest = classes.find(classes[only].parts + 1);
      if (rest != classes.find(in) && rest == classes.find(value.first)) {
        entries[classes.find(in)][list.dotted ? 1 : 0].push_back(id);
      }
    };
    for (const std::vector<PatternId>& spelling : lists) std::ranges::for_each(spelling, addEntry);
    classes.undo(mark);
    for (auto& [in, spellings] : entries) {
      auto& [odd, usual] = spellings;
      if (usual.size() < odd.size()) std::swap(odd, usual);
      if (odd.size() != 1) continue;
      slips_.push_back({.kind = Slip::Kind::Dot, .at = odd.front(), .against = usual});
      if (usual.size() == 1) slips_.back().rivals = usual;
    }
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

  const Scheme& schemeFor(const Statement& statement) const {
    static const Scheme shared;
    const bool isCopied = statement.callee != none && isCopied_[statement.callee] &&
                          !components_.together(statement.relation, statement.callee);
    return isCopied ? inference_.schemes[statement.callee] : shared;
  }

  /// The statements of each set of relations that share classes, if one of those is the entry's.
  std::vector<std::vector<StatementId>> groupsOf(const SourceFile& entry) const {
    Classes sets(static_cast<std::uint32_t>(isCopied_.size()), false);
    for (const Statement& call : patterns_.statements) {
      if (call.kind != Statement::Kind::Call || !isExamined(call.relation)) continue;
      for (std::uint32_t i = 0; i < call.count; ++i) {
        if (!schemeFor(call).isGeneric(i)) sets.join(call.relation, call.callee);
      }
    }
    std::vector<std::uint32_t> numbers(isCopied_.size(), none);
    std::vector<std::vector<StatementId>> groups;
    for (RelationId id = 0; id < isCopied_.size(); ++id) {
      if (!isExamined(id) || patterns_.model[id].span.file != &entry) continue;
      if (numbers[sets.find(id)] != none) continue;
      numbers[sets.find(id)] = static_cast<std::uint32_t>(groups.size());
      groups.emplace_back();
    }
    for (RelationId id = 0; id < isCopied_.size(); ++id) {
      if (!isExamined(id) || numbers[sets.find(id)] == none) continue;
      for (const StatementId each : patterns_.statementsOf(id)) {
        const Statement::Kind kind = patterns_.statements[each].kind;
        if (kind != Statement::Kind::Differ && kind != Statement::Kind::Exclude) {
          groups[numbers[sets.find(id)]].push_back(each);
        }
      }
    }
    return groups;
  }

  /// Reports the best candidate, and looks again with it mended. Those that then agree were the
  /// other side of the same fault.
  std::vector<Candidate> settle(std::span<const StatementId> group, int depth) {
    constexpr int mostSlipsInGroup = 8;
    candidates_.clear();
    leaveOut(group);
    std::vector<Candidate> found = std::move(candidates_);
    if (found.empty() || depth == mostSlipsInGroup) return found;
    const Candidate& best = *std::ranges::max_element(found, {}, &Candidate::support);
    Slip slip = best.slip;
    const TrialEdit edit(patterns_, slip);
    const std::vector<Candidate> remaining = settle(group, depth + 1);
    for (const Candidate& other : found) {
      const bool remains =
          std::ranges::find(remaining, other.statement, &Candidate::statement) != remaining.end();
      if (&other != &best && !remains) slip.rivals.push_back(other.slip.at);
    }
    slips_.push_back(std::move(slip));
    return found;
  }

  void apply(StatementId id) {
    typing_.apply(patterns_.statements[id], schemeFor(patterns_.statements[id]));
    typing_.dropData();
  }

  /// All the statements outside `part` have been applied.
  void leaveOut(std::span<const StatementId> part) {
    if (part.empty() || !afford(budget_, static_cast<std::int64_t>(part.size()))) return;
    if (part.size() == 1) return examine(part.front());
    const std::span<const StatementId> halves[] = {part.first(part.size() / 2),
                                                   part.subspan(part.size() / 2)};
    for (std::size_t side = 0; side < 2; ++side) {
      const Classes::Mark mark = typing_.classes.mark();
      for (const StatementId id : halves[1 - side]) apply(id);
      leaveOut(halves[side]);
      typing_.classes.undo(mark);
    }
  }

  Agreement agreementOf(StatementId id) {
    const Classes::Mark mark = typing_.classes.markTrial();
    apply(id);
    const Agreement agreement = typing_.classes.agreement();
    typing_.classes.undo(mark);
    return agreement;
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

  void examine(StatementId id) {
    const Statement statement = patterns_.statements[id];
    if (statement.kind != Statement::Kind::Call && statement.kind != Statement::Kind::Unify) return;
    const Agreement written = agreementOf(id);
    if (written.faults() == 0 && !mayRecurOnField(statement)) return;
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
    if (!best) return;
    for (const PatternId source : written.against) {
      if (source != none) best->slip.against.push_back(source);
    }
    candidates_.push_back(std::move(*best));
  }

  Patterns& patterns_;
  const Summaries& summaries_;
  const Components& components_;
  const Inference& inference_;
  Budget& budget_;
  Memo* memo_;
  Typing typing_;
  /// By relation.
  std::vector<bool> isCopied_;
  /// By variable: the variable whose pattern it is a part of, in the head of a clause; or `none`.
  std::vector<std::uint32_t> wholes_;
  std::vector<Candidate> candidates_;
  std::vector<Slip> slips_;
};

}  // namespace

std::vector<Slip> findOutliers(Patterns& patterns, const Summaries& summaries,
                               const Inference& inference, const SourceFile& entry, Budget& budget,
                               Memo* memo) {
  return OutlierSearch(patterns, summaries, inference, budget, memo).run(entry);
}

}  // namespace relata::analysis::types
