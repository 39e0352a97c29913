#include "analysis/types/outliers.h"

#include <algorithm>
#include <map>
#include <utility>

#include <array>
#include "analysis/summaries/memo.h"
#include "analysis/types/edits.h"
#include "analysis/types/goal_trial.h"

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
        isCopied_(patterns.model.relations.size()),
        wholes_(wholesOf(patterns)) {}

  std::vector<Slip> run(const SourceFile& entry) {
    findCopiedRelations();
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

  void examine(StatementId id) {
    auto found =
        findBetterGoal(patterns_, typing_, wholes_, id, schemeFor(patterns_.statements[id]));
    if (found) candidates_.push_back(std::move(*found));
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

  Patterns& patterns_;
  const Summaries& summaries_;
  const Components& components_;
  const Inference& inference_;
  Budget& budget_;
  Memo* memo_;
  Typing typing_;
  /// By relation.
  std::vector<bool> isCopied_;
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
