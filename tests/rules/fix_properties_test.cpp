// Properties of the fixes, on seeded random programs.

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "rules/fix.h"
#include "solver/solver.h"
#include "support/programs.h"
#include "support/random_program.h"

namespace relata::rules {
namespace {

using testing_support::programOf;
using testing_support::RandomProgram;

struct Observed {
  solver::QueryResult result;
  std::string output;
};

std::vector<Observed> observeQueries(const Program& program, std::uint64_t steps) {
  struct Observer : solver::Listener {
    void queryEnded(const solver::QueryResult& result) override {
      queries.push_back({result, std::exchange(output, {})});
    }
    std::vector<Observed> queries;
    std::string output;
  } observer;
  solver::runQueries(program,
                     {.allowance = {.steps = steps},
                      .output = [&](std::string_view text) { observer.output += text; }},
                     observer);
  return std::move(observer.queries);
}

TEST(FixProperties, ASafeFixChangesNoAnswerAndNoOutput) {
  constexpr std::uint64_t steps = 3'000;
  std::size_t applied = 0;
  forEachRandomProgram(testing_support::Features::all(), [&](RandomProgram& random) {
    std::string text = random.definitions();
    for (const int count : {0, 0, 1, 3, 5}) text += random.query(count);
    const auto program = programOf(text);
    const FixResult fixed = fixAll(
        program, [](const auto& file) { return programOf(std::string(file->text())); }, {}, false);
    applied += fixed.applied;
    SCOPED_TRACE(fixed.program->entry->file->text());
    const std::vector<Observed> before = observeQueries(*program, steps);
    const std::vector<Observed> after = observeQueries(*fixed.program, 4 * steps);
    ASSERT_EQ(after.size(), before.size());
    for (std::size_t at = 0; at < before.size(); ++at) {
      if (!before[at].result.ending.complete()) continue;
      SCOPED_TRACE(before[at].result.query->span.text());
      EXPECT_TRUE(after[at].result.ending.complete()) << after[at].result.ending.detail;
      EXPECT_EQ(after[at].result.answers, before[at].result.answers);
      EXPECT_EQ(after[at].output, before[at].output);
    }
  });
  EXPECT_GT(applied, testing_support::seedCount());
}

}  // namespace
}  // namespace relata::rules
