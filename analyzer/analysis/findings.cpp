#include "analysis/findings.h"

#include <algorithm>

#include "analysis/summaries/memo.h"

namespace relata::analysis {
namespace {

class FindingCollector {
 public:
  FindingCollector(const Program& program, const Summaries& summaries,
                   const Declarations& declarations, Memo* memo)
      : entry_(program.entry->file.get()),
        summaries_(summaries),
        declarations_(declarations),
        memo_(memo) {}

  Findings run(Budget& budget) {
    // About what a search costs, so that the clock is read often enough.
    constexpr std::int64_t stepsForRelation = 1'000;
    const Components& components = summaries_.components();
    for (std::uint32_t component = 0; component < components.count(); ++component) {
      const std::span<const RelationId> members = components.members(component);
      if (std::none_of(members.begin(), members.end(),
                       [&](RelationId id) { return isChecked(id); })) {
        continue;
      }
      if (summaries_.isRecursive(members.front())) checkRecursion(component);
      for (const RelationId id : members) {
        if (!afford(budget, stepsForRelation)) return std::move(findings_);
        if (isChecked(id)) check(id);
      }
    }
    return std::move(findings_);
  }

 private:
  /// What tells one kind of result from another in the memo.
  enum class Task : std::uint8_t { Conflicts, Query, AnyMode, DeclaredMode };

  static std::uint64_t keyOf(std::uint64_t hash, Task task) {
    return relations::mixHash(hash, static_cast<unsigned>(task));
  }

  bool isChecked(RelationId id) const {
    return summaries_[id].span.file == entry_ && !summaries_[id].isCopy;
  }

  void checkRecursion(std::uint32_t component) {
    if (CallCycle cycle = findUnguardedCycle(summaries_, component); !cycle.empty()) {
      findings_.unguarded.push_back(std::move(cycle));
    } else if (cycle = findBaselessCycle(summaries_, component); !cycle.empty()) {
      findings_.baseless.push_back(std::move(cycle));
    }
  }

  void check(RelationId id) {
    const Relation& relation = summaries_[id];
    checkConflicts(id);
    if (summaries_.traitsOf(id).impurity) {
      for (const EarlyCommit& commit : findEarlyCommits(relation))
        findings_.commits.push_back({id, commit});
    }
    const std::uint64_t hash = summaries_.deepHashOf(id);
    if (relation.isQuery()) {
      addModeCheck(id, nullptr, keyOf(hash, Task::Query),
                   [&] { return checkQuery(summaries_, id, interpreter_); });
    } else if (summaries_.traitsOf(id).strictUse) {
      addModeCheck(id, nullptr, keyOf(hash, Task::AnyMode),
                   [&] { return checkAnyMode(summaries_, id, interpreter_); });
    }
    for (const DeclaredMode& mode : declarations_.of(id)) {
      const std::uint64_t key = relations::mixHash(relations::mixHash(hash, mode.in), mode.out);
      addModeCheck(id, &mode, keyOf(key, Task::DeclaredMode),
                   [&] { return checkMode(summaries_, id, mode.in, mode.out, interpreter_); });
    }
  }

  void checkConflicts(RelationId id) {
    const Relation& relation = summaries_[id];
    const bool worthLooking = relation.isQuery()
                                  ? relation.purpose == relations::Purpose::Shown ||
                                        relation.purpose == relations::Purpose::ExpectsAnswers
                                  : summaries_.isRecursive(id) || summaries_.shapeOf(id).suspect;
    if (!worthLooking) return;
    const auto conflicts = remembered<std::vector<Conflict>>(
        memo_, keyOf(summaries_.shallowHashOf(id, true), Task::Conflicts),
        [&] { return findConflicts(summaries_, id, interpreter_); });
    for (const Conflict& conflict : *conflicts) findings_.conflicts.push_back({id, conflict});
  }

  template <class Compute>
  void addModeCheck(RelationId id, const DeclaredMode* mode, std::uint64_t key, Compute&& compute) {
    findings_.modeChecks.push_back({id, mode, remembered<ModeCheck>(memo_, key, compute)});
  }

  const SourceFile* entry_;
  const Summaries& summaries_;
  const Declarations& declarations_;
  Memo* memo_;
  AbstractInterpreter interpreter_;
  Findings findings_;
};

}  // namespace

Findings collectFindings(const Program& program, const Summaries& summaries,
                         const Declarations& declarations, Budget& budget, Memo* memo) {
  return FindingCollector(program, summaries, declarations, memo).run(budget);
}

}  // namespace relata::analysis
