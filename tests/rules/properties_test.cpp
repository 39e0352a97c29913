// Properties of the diagnostics and their fixes, on seeded random programs.

#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "evaluate/evaluate.h"
#include "rules/fix.h"
#include "rules/written.h"
#include "support/programs.h"
#include "support/random_program.h"

namespace relata::rules {
namespace {

using testing_support::programOf;
using testing_support::RandomProgram;

struct Observed {
  evaluate::QueryResult result;
  std::string output;
};

std::vector<Observed> observeQueries(const Program& program, std::uint64_t steps) {
  struct Observer : evaluate::Listener {
    void queryEnded(const evaluate::QueryResult& result) override {
      queries.push_back({result, std::exchange(output, {})});
    }
    std::vector<Observed> queries;
    std::string output;
  } observer;
  evaluate::runQueries(program,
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

/// What the program's one query writes; absent unless it ends without an error.
std::optional<std::string> outputOfCleanRun(const Program& program, std::uint64_t steps) {
  const Observed query = observeQueries(program, steps).at(0);
  return query.result.ending.complete() ? std::optional(query.output) : std::nullopt;
}

/// `text` with the goal that an error blames made to write `@` as it comes to what would fail.
std::string withTripwire(const std::string& text, const Diagnostic& error) {
  const bool failsWhenBuilt = error.rule == "unguarded-recursion";
  return applyEdits(text,
                    wrapIn(failsWhenBuilt ? "begin (display \"@\")"
                                          : "fresh () (project () (begin (display \"@\") succeed))",
                           error.span));
}

/// An error is certain once its code is reached, so it may stand only where the run never came.
TEST(DiagnosticProperties, CodeThatRunsHasNoError) {
  constexpr std::uint64_t steps = 3'000;
  std::size_t ran = 0;
  forEachRandomProgram(testing_support::Features::all(), [&](RandomProgram& random) {
    for (int round = 0; round < 3; ++round) {
      const std::string query = random.query();
      const std::string text = random.definitions() + query;
      const auto program = programOf(text);
      if (!outputOfCleanRun(*program, steps)) continue;
      ++ran;
      for (const Diagnostic& error : check(*program)) {
        if (error.severity != Severity::Error) continue;
        SCOPED_TRACE(format("{}{}: {}", query, error.span.text(), error.message));
        ASSERT_LT(error.span.begin, random.definitions().size());
        const auto output = outputOfCleanRun(*programOf(withTripwire(text, error)), 2 * steps);
        ASSERT_TRUE(output);
        EXPECT_EQ(output->find('@'), std::string::npos);
      }
    }
  });
  EXPECT_GT(ran, testing_support::seedCount());
}

}  // namespace
}  // namespace relata::rules
