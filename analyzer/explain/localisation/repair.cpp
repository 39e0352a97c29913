#include "explain/localisation/repair.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "explain/localisation/small_edits.h"
#include "rules/fix.h"

namespace relata::explain {
namespace {

constexpr std::size_t mostSuspectsEdited = 8;
constexpr std::size_t mostEditsTried = 200;

class RepairJudge {
 public:
  RepairJudge(const Subject& subject, const FileSystem& files, std::span<const TestEvidence> tests,
              std::size_t focus, const SharedAllowance& allowance)
      : subject_(subject),
        files_(files),
        tests_(tests),
        allowance_(allowance),
        order_(tests.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](std::size_t at) {
      return std::tuple(tests[at].verdict == TestEvidence::Verdict::Undecided,
                        tests[at].verdict == TestEvidence::Verdict::Passes,
                        tests[at].steps.value_or(stepsForEvidence), at != focus);
    });
  }

  /// How many tests pass with the edit; nothing if one that had a verdict does not.
  std::optional<std::size_t> passingWith(const Fix& fix) {
    const SourceFile& file = *fix.edits.front().span.file;
    const auto edited =
        std::make_shared<SourceFile>(file.path(), rules::applyEdits(file.text(), fix.edits));
    const auto& entry = subject_.program.entry;
    ExpandOptions options = subject_.expand;
    options.allowance = allowance_.share(1).allowance;
    const auto program =
        expandProgram(&file == entry->file.get() ? readDocument(edited, entry.get()) : entry,
                      EditedFiles(files_, edited), options);
    const std::vector<const core::Test*> tests = testsIn(*program);
    if (tests.size() != tests_.size()) return std::nullopt;
    std::size_t passing = 0;
    for (auto next = order_.begin(); next != order_.end(); ++next) {
      const TestEvidence& before = tests_[*next];
      const auto verdict =
          judgeTest(*program, *tests[*next], allowance_.share(2, stepsFor(before))).verdict;
      if (verdict == TestEvidence::Verdict::Passes) {
        ++passing;
      } else if (verdict == TestEvidence::Verdict::Fails ||
                 before.verdict != TestEvidence::Verdict::Undecided) {
        // A test that turns one edit down is likely to turn down the next.
        std::rotate(order_.begin(), next, next + 1);
        return std::nullopt;
      }
    }
    return passing;
  }

 private:
  static std::uint64_t stepsFor(const TestEvidence& test) {
    constexpr std::uint64_t leastSteps = 200'000;
    return test.steps ? std::max(leastSteps, 10 * *test.steps) : 2 * stepsForEvidence;
  }

  const Subject& subject_;
  const FileSystem& files_;
  std::span<const TestEvidence> tests_;
  const SharedAllowance& allowance_;
  std::vector<std::size_t> order_;
};

}  // namespace

std::optional<Repair> findRepair(const Subject& subject, const CodeMap& map,
                                 std::span<const TestEvidence> tests, std::size_t focus,
                                 std::span<const Suspect> suspects,
                                 std::span<const Diagnostic> diagnostics,
                                 const SharedAllowance& allowance) {
  if (subject.files == nullptr) return std::nullopt;
  std::vector<std::pair<double, Repair>> candidates;
  for (const Suspect& suspect : suspects.first(std::min(suspects.size(), mostSuspectsEdited))) {
    std::vector<SmallEdit> edits =
        smallEditsOf(subject.program, map, suspect, tests[focus].symptom);
    for (const Diagnostic& found : diagnostics) {
      if (map.regionAt(found.span) != suspect.region) continue;
      for (const Fix& fix : found.fixes) {
        if (!fix.edits.empty()) edits.push_back({fix, 2});
      }
    }
    for (SmallEdit& edit : edits) {
      edit.fix.safe = false;
      candidates.push_back(
          {edit.likelihood * suspect.score * suspect.score, {std::move(edit.fix), suspect.region}});
    }
  }
  std::ranges::stable_sort(candidates, std::greater<>(), &std::pair<double, Repair>::first);
  candidates.resize(std::min(candidates.size(), mostEditsTried));
  RepairJudge judge(subject, *subject.files, tests, focus, allowance);
  try {
    for (auto& [priority, repair] : candidates) {
      if (allowance.isSpent()) break;
      if (const std::optional<std::size_t> passing = judge.passingWith(repair.fix)) {
        repair.passing = *passing;
        return std::move(repair);
      }
    }
  } catch (const BudgetExhausted&) {
    // Only a cancellation does this, which the caller sees for itself.
  }
  return std::nullopt;
}

}  // namespace relata::explain
