#include <gmock/gmock.h>

#include "base/text.h"
#include "support/strategies.h"
#include "trace/normal_form_steps.h"

namespace relata::evaluate::strategy_support {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Diverges, IsSaidOnlyOfASearchThatNeverEnds) {
  struct Case {
    std::string program;
    Outcome outcome;
    std::string answers;
  };
  const Case cases[] = {
      {"(run* (q) (joino '(a) '(b) q))", Outcome::Diverges, "((a b))"},
      {"(run* (q) nevero)", Outcome::Diverges, "()"},
      {"(run* (q) (fresh (l) (absento 'a l) (listo l) fail))", Outcome::Diverges, "()"},
      {"(run* (q) (let loop () (conde ((== q 1) (== q 2)) ((loop)))))", Outcome::Diverges, "()"},
      {"(run* (q) (conda ((== q 1) nevero)))", Outcome::Diverges, "()"},
      // With a count, there must also be too few answers.
      {"(run 2 (q) (flipo q '(a b)))", Outcome::Diverges, "((b a))"},
      {"(run 2 (q) (conde (nevero) ((== q 1))))", Outcome::Diverges, "(1)"},
      {"(run 1 (q) (nato q) (flipo (iota 300) (reverse (iota 300))))", Outcome::Budget, "()"},
      // These are only slow, though a call looks like its ancestor.
      {"(defrel (downo n) (project (n) (if (= n 0) fail (fresh (m) (== m (- n 1)) (downo m)))))"
       "(run* (q) (downo 1000000))",
       Outcome::Budget, "()"},
      {"(define left 1000000)"
       "(defrel (ticko) (project () (begin (set! left (- left 1)) (if (= left 0) fail (ticko)))))"
       "(run* (q) (ticko))",
       Outcome::Budget, "()"},
      {"(define (walko l) (let loop ((get (lambda () l)))"
       "  (fresh (a d) (== (get) `(,a . ,d)) (loop (lambda () d)))))"
       "(define long (iota 3000)) (run* (q) (membero q long) (walko long))",
       Outcome::Budget, "()"},
      // The loop is on a branch that the search leaves.
      {"(run* (q) (condu ((nato q))) (flipo (iota 300) q))", Outcome::Budget, "()"},
  };
  for (const Case& each : cases) {
    const QueryResult result = Queried(library + each.program).run(Strategy::Interleave, 100'000);
    EXPECT_EQ(nameOf(result.ending.outcome), nameOf(each.outcome)) << each.program;
    EXPECT_EQ(result.text(), each.answers) << each.program;
  }
}

TEST(Diverges, IsNotSaidOfASearchThatStillGivesAnswers) {
  const QueryResult result =
      Queried(library + "(run* (q) (nato q))").run(Strategy::Interleave, 50'000);
  EXPECT_EQ(result.ending.outcome, Outcome::Budget);
  EXPECT_GT(result.answers.size(), 10U);
}

trace::Stepping stepsOf(const std::string& text, std::uint32_t count) {
  const Queried queried(text);
  return trace::stepThrough(
      traceable(*queried.program, queried.query, optionsFor(Strategy::Ednf, 9'000'000)), count);
}

TEST(Steps, EmitDropAndReplaceInTurn) {
  const std::string program = R"(
    (defrel (pairedo a b) (fresh (c) (== a `(,c . unquote)) (=/= c b) (pairedo c b)))
    (run 2 (a b) (conde ((pairedo a b)) ((== a 0) (== a 1)) ((== a b)))))";
  const trace::Stepping shown = stepsOf(program, 2);
  ASSERT_EQ(shown.steps.size(), 3U);
  EXPECT_EQ(shown.steps[0].text, "(run 2 (a b)\n  (conde\n    ((pairedo a b))\n    ((== b a))))");
  ASSERT_EQ(shown.steps[0].dropped.size(), 1U);
  EXPECT_EQ(shown.steps[0].dropped[0].reason, "(== a 1) fails where `a` is 0");
  EXPECT_THAT(shown.steps[1].answers, ElementsAre("(_.0 _.0)"));
  EXPECT_EQ(shown.steps[2].text,
            "(run 1 (a b)\n  (fresh (c)\n    (conde\n"
            "      ((== a `(,c . ,'unquote)) (=/= c b) (pairedo c b)))))");
  EXPECT_FALSE(shown.ending);
}

TEST(Steps, ShowTheGoalOfARelationAsItsCall) {
  const trace::Stepping shown = stepsOf(R"(;; relata: dialect=trs2
    (defrel (counto x unused) (let ((n 0)) (set! n 1) (== x n)))
    (defrel (loopo x) (loopo x))
    (run* (q) (loopo q) (let ((g (counto q 'spare))) (conde (g) (g g)))))",
                                        0);
  EXPECT_THAT(shown.steps.at(0).text, HasSubstr("(g (counto q '()))"));
}

TEST(Steps, EndWithTheQueryOrAtAFormTooLargeToShow) {
  EXPECT_EQ(stepsOf("(run* (q) (== q 1))", 5).ending.value().outcome, Outcome::Finished);
  std::string choices;
  for (int count = 0; count < 12; ++count) choices += "(conde (succeed) (succeed))";
  EXPECT_THAT(stepsOf("(run* (q) " + choices + ")", 1).ending.value().detail,
              HasSubstr("too large"));
}

}  // namespace
}  // namespace relata::evaluate::strategy_support
