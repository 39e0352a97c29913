#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

#include "analysis/findings.h"
#include "analysis/planning/planner.h"
#include "analysis/reports/reports.h"
#include "base/text.h"
#include "evaluate/evaluate.h"
#include "support/programs.h"
#include "support/random_program.h"

namespace relata::analysis {
namespace {

using testing_support::Features;
using testing_support::forEachRandomProgram;
using testing_support::programOf;
using testing_support::RandomProgram;
using testing_support::seedCount;

constexpr std::uint64_t fewSteps = 3'000;
constexpr std::uint64_t manySteps = 2'000'000;

std::vector<evaluate::QueryResult> solveAll(const Program& program, std::uint64_t steps,
                                            core::ClauseCounts* coverage = nullptr) {
  struct Collector : evaluate::Listener {
    void queryEnded(const evaluate::QueryResult& result) override { results.push_back(result); }
    std::vector<evaluate::QueryResult> results;
  } collector;
  evaluate::runQueries(program, {.allowance = {.steps = steps}, .coverage = coverage}, collector);
  return std::move(collector.results);
}

std::string randomQueries(RandomProgram& random, bool withCounts) {
  std::string text;
  for (int i = 0; i < 8; ++i) text += random.query(withCounts && i % 2 == 0 ? 1 + i / 2 : 0);
  return text;
}

/// Calls `visit(relation's number, its id, mode)` for every mode of every relation.
template <class Visit>
void forEachMode(const Analysis& analysis, Visit&& visit) {
  for (int index = 0; index < RandomProgram::relationCount; ++index) {
    const RelationId id = relationNamed(analysis, format("r{}", index)).value().id;
    for (Mode mode = 0; mode <= allBits(RandomProgram::arity); ++mode) visit(index, id, mode);
  }
}

TEST(Soundness, ABranchCalledDeadGivesNoAnswer) {
  std::size_t claims = 0;
  std::size_t liveClauses = 0;
  forEachRandomProgram(Features::all(), [&](RandomProgram& random) {
    const auto program = programOf(random.definitions() + randomQueries(random, false));
    const auto analysis = analyze(program);
    core::ClauseCounts coverage;
    const std::vector<evaluate::QueryResult> results = solveAll(*program, fewSteps, &coverage);
    liveClauses += coverage.size();
    for (const auto& [id, conflict] : findingsOf(*analysis).conflicts) {
      // With no occurs check, a cyclic term is only warned of: its branch goes on.
      if (conflict.cyclic && !traitsOf(random.dialect()).checksOccurs) continue;
      const Relation& relation = summariesOf(*analysis)[id];
      const Span dead = conflict.dead == 0 ? relation.span : relation.goals[conflict.dead].span;
      ++claims;
      for (const auto& [clause, count] : coverage)
        EXPECT_FALSE(count != 0 && dead.contains(clause->span)) << dead.text();
      for (const evaluate::QueryResult& result : results) {
        EXPECT_FALSE(result.query->span == dead && !result.answers.empty()) << dead.text();
      }
    }
  });
  EXPECT_GT(claims, seedCount());
  EXPECT_GT(liveClauses, seedCount());
}

TEST(Soundness, AnOutputCalledGroundIsGround) {
  std::size_t answers = 0;
  forEachRandomProgram(Features::all(), [&](RandomProgram& random) {
    const auto analysis = analyze(programOf(random.definitions()));
    Groundness groundness(summariesOf(*analysis));
    std::string queries;
    forEachMode(*analysis, [&](int index, RelationId id, Mode mode) {
      const Mode outputs = groundness.after(id, mode) & ~mode;
      std::string shown;
      for (int i = 0; i < RandomProgram::arity; ++i)
        shown += hasBit(outputs, i) ? format(" x{}", i) : "";
      if (outputs == 0) return;
      queries += format("(run 8 (q) (fresh (x0 x1 x2) {} (== q (list{}))))\n",
                        random.call(index, mode), shown);
    });
    const auto program = programOf(random.definitions() + queries);
    for (const evaluate::QueryResult& result : solveAll(*program, fewSteps)) {
      answers += result.answers.size();
      EXPECT_THAT(result.text(), testing::Not(testing::HasSubstr("_")))
          << result.query->span.text();
    }
  });
  EXPECT_GT(answers, seedCount());
}

TEST(Soundness, AModeCalledTerminatingTerminates) {
  std::size_t claims = 0;
  forEachRandomProgram(Features::all(), [&](RandomProgram& random) {
    const auto analysis = analyze(programOf(random.definitions()));
    Planner planner(summariesOf(*analysis), Planner::Order::Written);
    std::string queries;
    forEachMode(*analysis, [&](int index, RelationId id, Mode mode) {
      if (!summariesOf(*analysis).traitsOf(id).recursion || !planner.verdictOf(id, mode).terminates)
        return;
      queries += format("(run* (x0 x1 x2) {} fail)\n", random.call(index, mode));
    });
    const auto program = programOf(random.definitions() + queries);
    for (const TopLevelForm& form : program->forms) {
      const auto* query = form.expr->as<core::Run>();
      if (query == nullptr) continue;
      const evaluate::QueryResult result =
          evaluate::runQuery(*program, *query, {.allowance = {.steps = manySteps}});
      ++claims;
      ASSERT_TRUE(result.ending.complete() || result.ending.outcome == Outcome::Error)
          << result.query->span.text() << result.ending.detail;
    }
  });
  EXPECT_GT(claims, seedCount());
}

TEST(Soundness, AQueryCalledDivergentNeverFinishesAndNoneHasMoreAnswersThanItsBound) {
  std::size_t loops = 0;
  std::size_t bounds = 0;
  forEachRandomProgram(Features::all(), [&](RandomProgram& random) {
    const auto program = programOf(random.definitions() + randomQueries(random, true));
    const auto analysis = analyze(program);
    for (const Findings::Tried& tried : findingsOf(*analysis).modeChecks) {
      const ModeCheck& modeCheck = *tried.modeCheck;
      if (!modeCheck.loop && !modeCheck.mostAnswers) continue;
      const auto& query = *summariesOf(*analysis)[tried.relation].expr->as<core::Run>();
      const evaluate::QueryResult result =
          evaluate::runQuery(*program, query, {.allowance = {.steps = fewSteps}});
      loops += modeCheck.loop ? 1 : 0;
      bounds += modeCheck.mostAnswers ? 1 : 0;
      EXPECT_FALSE(modeCheck.loop && result.ending.complete()) << query.span.text();
      EXPECT_LE(result.answers.size(), modeCheck.mostAnswers.value_or(result.answers.size()))
          << query.span.text();
    }
  });
  EXPECT_GT(loops, seedCount() / 2);
  EXPECT_GT(bounds, seedCount() / 2);
}

TEST(Soundness, TheNormalFormHasTheSameAnswers) {
  std::size_t compared = 0;
  forEachRandomProgram(Features::all(), [&](RandomProgram& random) {
    const std::string text = random.definitions() + randomQueries(random, false);
    // A committed choice takes its first answer, and a normal form may change which that is.
    if (text.find("condu") != std::string::npos || text.find("onceo") != std::string::npos) return;
    const auto program = programOf(text);
    const auto analysis = analyze(program);
    std::string normal = random.preamble();
    for (int index = 0; index < RandomProgram::relationCount; ++index)
      normal += normalFormText(*analysis, *relationNamed(*analysis, format("r{}", index))) + "\n";
    for (const TopLevelForm& form : program->forms) {
      if (const auto* query = form.expr->as<core::Run>())
        normal += normalFormText(*analysis, *relationOf(*analysis, *query)) + "\n";
    }
    const auto rewritten = programOf(normal);
    const std::vector<evaluate::QueryResult> before = solveAll(*program, fewSteps);
    const std::vector<evaluate::QueryResult> after = solveAll(*rewritten, 10 * fewSteps);
    ASSERT_EQ(after.size(), before.size()) << normal;
    for (std::size_t i = 0; i < before.size(); ++i) {
      if (!before[i].ending.complete() || after[i].ending.outcome == Outcome::Budget) continue;
      EXPECT_TRUE(after[i].ending.complete())
          << after[i].ending.detail << before[i].query->span.text() << normal;
      compared += before[i].answers.size();
      EXPECT_THAT(after[i].answers, testing::UnorderedElementsAreArray(before[i].answers))
          << before[i].query->span.text() << normal;
    }
  });
  EXPECT_GT(compared, seedCount());
}

}  // namespace
}  // namespace relata::analysis
