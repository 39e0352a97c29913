// Properties of all the strategies, on seeded random programs.

#include <gtest/gtest.h>

#include <map>

#include "base/text.h"
#include "support/random_program.h"
#include "support/strategies.h"
#include "trace/normal_form_steps.h"

namespace relata::evaluate::strategy_support {
namespace {

using testing_support::Features;
using testing_support::forEachRandomProgram;
using testing_support::forEachSeed;
using testing_support::RandomProgram;
using testing_support::seedCount;

constexpr std::uint64_t fewSteps = 20'000;
constexpr std::uint64_t manySteps = 5'000'000;

bool isFinished(const QueryResult& result) { return result.ending.outcome == Outcome::Finished; }

/// What a strategy may spend on a query that takes `written` steps in its written order.
std::uint64_t promisedSteps(std::uint64_t written) { return 12 * written + 2'000'000; }

/// Checks that `ednf` and `planned` complete each query that the written order does, and passes
/// the written order's result and theirs to `compare`.
template <class Compare>
void expectToKeepUp(Features features, Compare&& compare) {
  unsigned answered = 0;
  forEachRandomProgram(features, [&](RandomProgram& random) {
    for (const int count : {0, 0, 2}) {
      const std::string query = random.query(count);
      const Queried queried(random.definitions() + query);
      const QueryResult written = queried.run(Strategy::Interleave, fewSteps);
      if (!written.ending.complete()) continue;
      answered += written.answers.empty() ? 0 : 1;
      for (const Strategy strategy : reorderingStrategies) {
        SCOPED_TRACE(format("{}: {}", nameOf(strategy), query));
        const QueryResult result = queried.run(strategy, promisedSteps(written.steps));
        EXPECT_TRUE(result.ending.complete()) << result.ending.detail;
        compare(written, result);
      }
    }
  });
  EXPECT_GT(answered, seedCount() / 2);
}

TEST(StrategyProperties, AllFinishWheneverTheWrittenOrderDoes) {
  Features features = Features::all();
  features.guardedLoops = true;
  expectToKeepUp(features, [](const QueryResult&, const QueryResult&) {});
}

TEST(StrategyProperties, AllGiveTheAnswersOfTheWrittenOrder) {
  expectToKeepUp({.strictProjects = true, .barriers = true},
                 [](const QueryResult& written, const QueryResult& result) {
                   EXPECT_EQ(result.answers.size(), written.answers.size());
                   if (!isFinished(written)) return;
                   EXPECT_EQ(sorted(result.answers), sorted(written.answers));
                 });
}

TEST(StrategyProperties, TheOrderOfGoalsDoesNotMatter) {
  std::map<std::string, unsigned> seen;
  forEachSeed([&](std::uint32_t seed, Dialect dialect) {
    const auto textOf = [&](std::uint32_t order) {
      RandomProgram random(seed, dialect, {.strictProjects = seed % 2 == 0}, order);
      return random.definitions() + random.query();
    };
    SCOPED_TRACE(textOf(0));
    const Queried queried(textOf(0));
    const QueryResult own = queried.run(Strategy::Interleave, fewSteps);
    const QueryResult expected = isFinished(own) ? own : queried.run(Strategy::Ednf, fewSteps);
    if (own.ending.outcome == Outcome::Diverges) {
      ++seen["diverges"];
      EXPECT_FALSE(queried.run(Strategy::Interleave, 10 * fewSteps).ending.complete());
    }
    if (!isFinished(expected)) return;
    ++seen[!isFinished(own) ? "rescued" : own.answers.empty() ? "empty" : "answered"];
    EXPECT_TRUE(std::ranges::includes(sorted(expected.answers), sorted(own.answers)));
    const Queried shuffled(textOf(1 + seed % 5));
    // With no occurs check, one order may unify two cyclic terms, which never ends.
    const bool mayLoop = dialect == Dialect::Trs1;
    for (const Strategy strategy : reorderingStrategies) {
      const QueryResult result = shuffled.run(strategy, mayLoop ? 10 * fewSteps : manySteps);
      if (mayLoop && result.ending.outcome == Outcome::Budget) continue;
      EXPECT_TRUE(isFinished(result)) << nameOf(strategy) << result.ending.detail;
      EXPECT_EQ(sorted(result.answers), sorted(expected.answers)) << nameOf(strategy);
    }
  });
  for (const char* kind : {"diverges", "rescued", "empty", "answered"})
    EXPECT_GE(seen[kind], seedCount() / 60) << kind;
}

TEST(StrategyProperties, EachStepReadsBackAsWhatIsLeftOfTheQuery) {
  unsigned compared = 0;
  forEachRandomProgram({.strictProjects = true, .barriers = true}, [&](RandomProgram& random) {
    const std::string query = random.query();
    const Queried queried(random.definitions() + query);
    const QueryResult whole = queried.run(Strategy::Ednf, fewSteps);
    if (!isFinished(whole)) return;
    const trace::Stepping shown = trace::stepThrough(
        traceable(*queried.program, queried.query, optionsFor(Strategy::Ednf, 50 * fewSteps)), 2);
    std::vector<std::string> emitted;
    for (const trace::Step& step : shown.steps) {
      emitted.insert(emitted.end(), step.answers.begin(), step.answers.end());
      const QueryResult rest =
          Queried(random.definitions() + step.text).run(Strategy::Ednf, manySteps);
      EXPECT_TRUE(isFinished(rest)) << rest.ending.detail << query << step.text;
      std::vector<std::string> all = rest.answers;
      all.insert(all.end(), emitted.begin(), emitted.end());
      EXPECT_EQ(sorted(all), sorted(whole.answers)) << query << step.text;
      ++compared;
    }
  });
  EXPECT_GT(compared, seedCount() / 2);
}

}  // namespace
}  // namespace relata::evaluate::strategy_support
