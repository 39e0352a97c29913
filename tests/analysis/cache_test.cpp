#include <gmock/gmock.h>

#include <functional>
#include <stop_token>
#include <string>

#include "analysis/findings.h"
#include "analysis/reports/reports.h"
#include "analysis/summaries/memo.h"
#include "base/text.h"
#include "support/programs.h"
#include "support/random_program.h"

namespace relata::analysis {
namespace {

std::string summaryOf(const Analysis& analysis) {
  std::string text;
  for (const auto& [id, conflict] : findingsOf(analysis).conflicts) {
    text += format("{} dead {} by {}; ", id, conflict.dead, conflict.goals.back());
  }
  for (const Findings::Tried& tried : findingsOf(analysis).modeChecks) {
    const ModeCheck& modeCheck = *tried.modeCheck;
    text += format("{} loops {} mended {} open {}; ", tried.relation,
                   modeCheck.loop ? modeCheck.loop->path.size() : 0,
                   modeCheck.terminatingOrder.size(), modeCheck.instantiation.undefined.size());
  }
  return text;
}

TEST(Cache, ChangesNoFinding) {
  Cache cache;
  // The same queries meet other definitions each time.
  std::string queries;
  testing_support::RandomProgram first(0, Dialect::Faster, {});
  for (int i = 0; i < 6; ++i) queries += first.query();
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const testing_support::RandomProgram random(seed / 2, Dialect::Faster, {});
    const auto program = testing_support::programOf(random.definitions() + queries);
    EXPECT_EQ(summaryOf(*analyze(program, &cache)), summaryOf(*analyze(program))) << seed;
  }
}

TEST(Cache, ReusesWhatOnlyMovedAndStaysSmall) {
  const auto version = [](int edit) {
    return testing_support::programOf(
        format("{}(defrel (a x) (== x {}))\n(run* (q) (membero q (list 1)))\n(run* (q) (a q))",
               std::string(edit % 3, '\n'), edit));
  };
  Cache cache;
  const auto first = analyze(version(0), &cache);
  const std::size_t initial = cache.memo().size();
  const auto second = analyze(version(1), &cache);
  int shared = 0;
  for (std::size_t i = 0; i < 2; ++i)
    shared += findingsOf(*first).modeChecks.at(i).modeCheck ==
                      findingsOf(*second).modeChecks.at(i).modeCheck
                  ? 1
                  : 0;
  EXPECT_EQ(shared, 1);
  for (int edit = 2; edit < 300; ++edit) analyze(version(edit), &cache);
  EXPECT_LT(cache.memo().size(), 3 * initial + 100);
}

TEST(Budgets, ASpentBudgetLeavesNoFindingsAndCancellationThrows) {
  const auto program = testing_support::programOf("(defrel (r x) (== x 1) (== x 2))");
  EXPECT_EQ(findingsOf(*analyze(program)).conflicts.size(), 1U);
  EXPECT_TRUE(findingsOf(*analyze(program, nullptr, {.steps = 0})).conflicts.empty());
  const std::stop_source cancelled;
  cancelled.request_stop();
  EXPECT_THROW(analyze(program, nullptr, {.cancellation = cancelled.get_token()}), BudgetExhausted);
}

std::string repeated(int count, const std::function<std::string(int)>& part) {
  std::string text;
  for (int i = 0; i < count; ++i) text += part(i);
  return text;
}

/// Each would take quadratic or exponential time, or overflow the stack, if some walk lacked its
/// bound.
TEST(Budgets, HostileProgramsAreAnalysedAndReported) {
  const std::string closers(60, ')');
  const std::string programs[] = {
      "(defrel (r x0) " +
          repeated(60, [](int i) { return format("(let ((x{} (cons x{} x{}))) ", i + 1, i, i); }) +
          "(== x0 (f x60))" + closers + ") (define (f x) (car x))",
      "(defrel (r x0) " +
          repeated(
              60,
              [](int i) { return format("(fresh (x{0}) (== x{0} (cons x{1} x{1})) ", i + 1, i); }) +
          "(r x60)" + closers + ")",
      "(defrel (r0 x) (conde ((== x 1)) ((r x))))" +
          repeated(60,
                   [](int i) { return format("(defrel (r{} x) (r{} x) (r{} x))", i + 1, i, i); }) +
          "(defrel (r x) (r60 x))",
      "(defrel (r0 x) (project (x) (== 1 (+ x 1))))" +
          repeated(3000, [](int i) { return format("(define (r{} x) (r{} x))", i + 1, i); }) +
          "(defrel (r x) (r3000 x))",
      "(defrel (r x) (define (r0) (== x 1))" +
          repeated(3000, [](int i) { return format("(define (r{}) (r{}))", i + 1, i); }) +
          "(r3000))",
      "(defrel (r x) " +
          repeated(30, [](int) { return "(conde ((r x) (r x)) ((conde ((== x 1)) ((r x))) "; }) +
          closers + ")",
  };
  for (const std::string& text : programs) {
    const auto analysis = analyze(testing_support::programOf(text + "(run* (q) (r q))"));
    const RelationRef target = relationNamed(*analysis, "r").value();
    EXPECT_FALSE(describe(*analysis, target).modes.empty());
    EXPECT_THAT(normalFormText(*analysis, target), testing::StartsWith("(defrel (r "));
  }
}

}  // namespace
}  // namespace relata::analysis
