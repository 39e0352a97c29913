#include "analysis/types/slips.h"

#include <algorithm>
#include <set>
#include <utility>

#include "analysis/types/outliers.h"
#include "analysis/types/recursion_slips.h"
#include "analysis/types/sample_slips.h"
#include "analysis/types/tag_slips.h"

namespace relata::analysis::types {
namespace {

/// The clauses that take part in a fault already.
class Suspects {
 public:
  explicit Suspects(const Patterns& patterns) : patterns_(patterns) {}

  void add(PatternId id) { clauses_.insert(clauseOf(id)); }
  void add(const Slip& slip) {
    add(slip.at);
    for (const PatternId rival : slip.rivals) add(rival);
  }
  bool has(const Slip& slip) const {
    const auto isSuspect = [&](PatternId id) { return clauses_.contains(clauseOf(id)); };
    return isSuspect(slip.at) || std::ranges::any_of(slip.rivals, isSuspect);
  }

 private:
  std::pair<RelationId, GoalId> clauseOf(PatternId id) const {
    return {patterns_.statementOf(id).relation, patterns_.statementOf(id).clause};
  }

  const Patterns& patterns_;
  std::set<std::pair<RelationId, GoalId>> clauses_;
};

}  // namespace

TypeFindings::TypeFindings(const Program& program, const Summaries& summaries, Budget& budget,
                           Memo* memo)
    : patterns(summaries.model()), declared(readDeclared(program, summaries.model())) {
  if (!afford(budget, static_cast<std::int64_t>(patterns.patterns.size()))) return;
  Inference inference(patterns, summaries.components(), Reading::Types);
  std::vector<Slip> found = findRecursionSlips(patterns, inference.typing);
  const std::vector<Slip> outliers =
      findOutliers(patterns, summaries, inference, *program.entry->file, budget, memo);
  inference.addQueries();
  const TagSites sites(patterns, inference.typing);
  for (const auto& more :
       {findTagSlips(program, sites, declared), outliers, findSampleSlips(patterns, sites)}) {
    found.insert(found.end(), more.begin(), more.end());
  }
  if (!declared.signatures.empty()) {
    Checked checked = checkSignatures(patterns, declared.grammar, declared.signatures);
    mismatches = std::move(checked.mismatches);
    missing = std::move(checked.missing);
  }

  // A slip says what to do, so it stands for a mismatch in its own clause. Where it is unsure of
  // the place, the declarations are not.
  Suspects declaredWrong(patterns);
  for (const Mismatch& mismatch : mismatches) declaredWrong.add(mismatch.at);
  Suspects reported(patterns);
  std::stable_partition(found.begin(), found.end(),
                        [](const Slip& slip) { return !slip.isDoubtful; });
  for (Slip& slip : found) {
    if (reported.has(slip)) continue;
    if (declaredWrong.has({.at = slip.at})) {
      slip.isDoubtful = false;
      slip.rivals.clear();
    } else if (declaredWrong.has(slip)) {
      continue;
    }
    reported.add(slip);
    slips.push_back(std::move(slip));
  }
  std::erase_if(mismatches, [&](const Mismatch& each) { return reported.has({.at = each.at}); });
  std::erase_if(missing, [&](const MissingCases& cases) {
    return std::ranges::any_of(slips, [&](const Slip& slip) {
      return patterns.statementOf(slip.at).relation == cases.relation;
    });
  });
}

}  // namespace relata::analysis::types
