#include "analysis/findings.h"

#include <algorithm>

#include "analysis/memo.h"

namespace relata::analysis {
namespace {

class FindingCollector {
 public:
  FindingCollector(const Program& program, const Knowledge& knowledge,
                   const Declarations& declarations, Memo* memo)
      : entry_(program.entry->file.get()),
        knowledge_(knowledge),
        declarations_(declarations),
        memo_(memo) {}

  Findings run(Budget& budget) {
    // About what a search costs, so that the clock is read often enough.
    constexpr std::int64_t stepsForRelation = 1'000;
    const Components& components = knowledge_.components();
    for (std::uint32_t component = 0; component < components.count(); ++component) {
      const std::span<const RelationId> members = components.members(component);
      if (std::none_of(members.begin(), members.end(),
                       [&](RelationId id) { return isChecked(id); })) {
        continue;
      }
      if (knowledge_.isRecursive(members.front())) checkRecursion(component);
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
    return knowledge_[id].span.file == entry_ && !knowledge_[id].isCopy;
  }

  void checkRecursion(std::uint32_t component) {
    if (CallCycle cycle = findUnguardedCycle(knowledge_, component); !cycle.empty()) {
      findings_.unguarded.push_back(std::move(cycle));
    } else if (cycle = findBaselessCycle(knowledge_, component); !cycle.empty()) {
      findings_.baseless.push_back(std::move(cycle));
    }
  }

  void check(RelationId id) {
    const Relation& relation = knowledge_[id];
    checkConflicts(id);
    if (knowledge_.traitsOf(id).impurity) {
      for (const EarlyCommit& commit : findEarlyCommits(relation))
        findings_.commits.push_back({id, commit});
    }
    const std::uint64_t hash = knowledge_.deepHashOf(id);
    if (relation.isQuery()) {
      addTrial(id, nullptr, keyOf(hash, Task::Query),
               [&] { return tryQuery(knowledge_, id, machine_); });
    } else if (knowledge_.traitsOf(id).strictUse) {
      addTrial(id, nullptr, keyOf(hash, Task::AnyMode),
               [&] { return tryAnyMode(knowledge_, id, machine_); });
    }
    for (const DeclaredMode& mode : declarations_.of(id)) {
      const std::uint64_t key = relations::mixHash(relations::mixHash(hash, mode.in), mode.out);
      addTrial(id, &mode, keyOf(key, Task::DeclaredMode),
               [&] { return tryMode(knowledge_, id, mode.in, mode.out, machine_); });
    }
  }

  void checkConflicts(RelationId id) {
    const Relation& relation = knowledge_[id];
    const bool worthLooking = relation.isQuery()
                                  ? relation.purpose <= relations::Purpose::ExpectsAnswers
                                  : knowledge_.isRecursive(id) || knowledge_.shapeOf(id).suspect;
    if (!worthLooking) return;
    const auto conflicts = remembered<std::vector<Conflict>>(
        memo_, keyOf(knowledge_.shallowHashOf(id, true), Task::Conflicts),
        [&] { return findConflicts(knowledge_, id, machine_); });
    for (const Conflict& conflict : *conflicts) findings_.conflicts.push_back({id, conflict});
  }

  template <class Compute>
  void addTrial(RelationId id, const DeclaredMode* mode, std::uint64_t key, Compute&& compute) {
    findings_.trials.push_back({id, mode, remembered<Trial>(memo_, key, compute)});
  }

  const SourceFile* entry_;
  const Knowledge& knowledge_;
  const Declarations& declarations_;
  Memo* memo_;
  Machine machine_;
  Findings findings_;
};

}  // namespace

Findings collectFindings(const Program& program, const Knowledge& knowledge,
                         const Declarations& declarations, Budget& budget, Memo* memo) {
  return FindingCollector(program, knowledge, declarations, memo).run(budget);
}

}  // namespace relata::analysis
