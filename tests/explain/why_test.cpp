#include "explain/why/why.h"

#include <gmock/gmock.h>

#include "base/text.h"
#include "support/strategies.h"

namespace relata::explain {
namespace {

using evaluate::strategy_support::library;
using evaluate::strategy_support::optionsFor;
using evaluate::strategy_support::Queried;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::SizeIs;

/// The summary, and then each note with its line.
std::vector<std::string> why(const std::string& text, const Question& question = {}) {
  const Queried queried(text);
  const Explanation made =
      explainQuery({*queried.program}, queried.query, question,
                   optionsFor(evaluate::Strategy::Interleave, 100'000).allowance);
  std::vector<std::string> lines{made.summary};
  for (const Remark& note : made.notes) {
    // The wording of that rule is tested with it.
    if (!note.message.ends_with("[always-fails]"))
      lines.push_back(format("{}: {}", note.span.lineNumber(), note.message));
  }
  return lines;
}

TEST(Why, NamesOnlyTheGoalsInConflict) {
  EXPECT_THAT(why("(run* (x y z)\n(== x 1)\n(== z 3)\n(== y x)\n(symbolo y))"),
              ElementsAre("The query has no answer. Its only branch stops at this conflict.",
                          "5: this fails: (symbolo y), where `y` is 1",
                          "2: because of (== x 1), where `x` is 1",
                          "4: because of (== y x), where `y` is 1, `x` is 1"));
}

TEST(Why, LooksAtTheBranchThatGotFurthest) {
  EXPECT_THAT(why("(run* (q)\n(membero q '(1 2 3))\n(== q 4))"),
              ElementsAre(HasSubstr("All 5 branches fail"),
                          "3: this fails: (== q 4), where `q` is 3; so it does on 2 other branches",
                          "2: because of (membero q '(1 2 3)), where `q` is 3"));
}

TEST(Why, BlamesAProjectAndWhatGaveItItsValues) {
  EXPECT_THAT(
      why(library + "(run* (x y)\n(== y 2)\n(== x 3)\n(holdso even? x))"),
      ElementsAre(HasSubstr("no answer"),
                  "1: this fails: (project (x) (if (test x) succeed fail)), where `x` is 3, "
                  "`test` is even?",
                  "20: in the call (holdso even? x), where `x` is 3",
                  "19: because of (== x 3), where `x` is 3"));
}

TEST(Why, ShowsTheLoopAndTheWaysOut) {
  const std::string told = join(why(library + "(run* (q) (joino '(a) '(b) q))"), "\n");
  EXPECT_THAT(told, HasSubstr("The query never ends: it gives its 1 answer,"));
  EXPECT_THAT(told, HasSubstr("6: this call loops: (joino tail back more), where `back` is '(b), "
                              "`tail` and `more` are unbound"));
  EXPECT_THAT(told, HasSubstr("% of the steps in a sample of the search go to ("));
  EXPECT_THAT(told, HasSubstr("; it ends with `(joino tail back more)` after"));
  EXPECT_THAT(told, HasSubstr("the `planned` strategy ends, with 1 answer"));
  EXPECT_THAT(told, HasSubstr("the `ednf` strategy ends, with 1 answer"));
}

TEST(Why, OffersNoWayOutOfEndlessAnswers) {
  const std::string told = join(why(library + "(run* (q) (nato q))"), "\n");
  EXPECT_THAT(told, HasSubstr("still giving answers"));
  EXPECT_THAT(told, Not(HasSubstr("ends, with")));
}

TEST(Why, SaysHowAnyOtherQueryEnded) {
  EXPECT_THAT(why("(run* (q) (== q 1))"), ElementsAre("The query ends, with 1 answer."));
  EXPECT_THAT(why("(run* (q) (== q (car 1)))"), ElementsAre(HasSubstr("ends in an error: ")));
}

TEST(Why, PassesOverTheFailuresThatOnlyLeadToTheNextClause) {
  EXPECT_THAT(
      why("(run* (q) (== q 3)\n(conda ((== q 1))\n((== q 3)\n(symbolo q))\n(succeed)))"),
      ElementsAre(HasSubstr("Its only branch"), "4: this fails: (symbolo q), where `q` is 3",
                  "1: because of (== q 3), where `q` is 3",
                  "3: `conda` committed to this clause, so (succeed) was never tried"));
}

TEST(Why, NamesNumeralsOnlyWhereANumberIsGiven) {
  EXPECT_THAT(why("(run* (n) (pluso 2 3 n))"), Contains(HasSubstr("(build-num 6)")));
  EXPECT_THAT(why("(run 1 (n) (numbero n) (<o n '(1 1)))"), Contains(HasSubstr("(build-num 6)")));
  EXPECT_THAT(why("(run* (n) (pluso n '(1 1) '(1)))"), Not(Contains(HasSubstr("(build-num 6)"))));
}

TEST(Why, FindsWhereDuplicatesPartInsideBundledCode) {
  EXPECT_THAT(
      why("(run* (q) (membero q '(a b a)))"),
      Contains("1: answers 1 and 3 are both a, since (membero q '(a b a)) succeeds in two ways"));
}

TEST(Why, CutsADeepDerivationShort) {
  const auto lines =
      why("(defrel (walko l) (conde ((== l '())) ((fresh (a d) (== l (cons a d)) (walko d)))))"
          "(run* (q) (walko (iota 100)))",
          {.answer = 1});
  EXPECT_THAT(lines, SizeIs(25));
  EXPECT_THAT(lines.back(), HasSubstr("by clause 2, with 77 calls below it"));
}

TEST(WhyMissing, LeavesOutEveryGoalThatIsNotNeeded) {
  EXPECT_THAT(why("(run* (x y)\n(conde ((== x 1)) ((== x 2)))\n(== y x)\n(numbero y))",
                  {.missing = "(2 two)"}),
              testing::IsSupersetOf(
                  {"(2 two) is not an answer. This goal excludes it, whatever the others say.",
                   "3: (== y x) fails where `y` is 'two, `x` is 2"}));
}

TEST(WhyMissing, TakesWildcardsAndSaysWhenItIsAnAnswer) {
  const std::string query = "(run 1 (x y) (membero x '(a b)) (== y x))";
  EXPECT_THAT(why(query, {.missing = "'(b _)"}),
              ElementsAre(HasSubstr("the query succeeds, with (b b)")));
  EXPECT_THAT(why(query, {.missing = "(c _)"}).front(), HasSubstr("is not an answer"));
  EXPECT_THAT(why(query, {.missing = "b"}), ElementsAre(HasSubstr("each is a list of 2 values")));
  EXPECT_THAT(why("(run* (q) nevero)", {.missing = "1"}).front(),
              HasSubstr("neither found it nor ruled it out"));
  EXPECT_THROW(why(query, {.missing = "(b"}), BadQuestion);
  EXPECT_THROW(why(query, {.answer = 2}), BadQuestion);
}

}  // namespace
}  // namespace relata::explain
