#include <gmock/gmock.h>

#include "base/text.h"
#include "evaluate/evaluate.h"
#include "expand/core/walk.h"
#include "support/programs.h"

namespace relata::evaluate {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A miniKanren of atoms whose `conde` tries its clauses from the last to the first.
const std::string backwardsKanren = R"(
(define (resolve term known)
  (let ((pair (assq term known))) (if pair (resolve (cdr pair) known) term)))
(define is-blind (make-parameter #f))
(define ((== left right) known)
  (let ((a (resolve left known)) (b (resolve right known)))
    (cond ((or (is-blind) (equal? a b)) (list known))
          ((box? a) (list (cons (cons a b) known)))
          (else '()))))
(define ((both . goals) known)
  (fold-left (lambda (states goal) (apply append (map goal states))) (list known) goals))
(define-syntax-rule (fresh (x ...) goal ...) (let ((x (box 'x)) ...) (both goal ...)))
(define-syntax-rule (conde (goal ...) ...)
  (lambda (known) (apply append (reverse (list ((both goal ...) known) ...)))))
(define-syntax-rule (run* (q) goal ...)
  (let ((q (box 'q))) (map (lambda (known) (resolve q known)) ((both goal ...) '()))))
(define-syntax-rule (run n (q) goal ...) (list-head (run* (q) goal ...) n))
)";

std::shared_ptr<const Program> onKanren(const std::string& source,
                                        const std::string& kanren = backwardsKanren,
                                        const ExpandOptions& options = {}) {
  return testing_support::programOf("(load \"mk.scm\")\n" + source, {{"mk.scm", kanren}}, options);
}

/// No published text may be kept here, so this takes the one above to be known. The two engines
/// then give the answers of `conde` in opposite orders.
std::shared_ptr<const Program> onKnownKanren(const std::string& source) {
  const auto program = std::const_pointer_cast<Program>(onKanren(source));
  program->implementation.version = "backwards";
  program->inexactDialect.clear();
  return program;
}

struct EngineLog : Listener {
  void queryEnded(const QueryResult& result) override {
    lines.push_back(format("{} {}", result.text(), nameOf(result.engine)));
  }
  void testEnded(const TestResult& result) override {
    const bool failed = result.status == TestResult::Status::Failed;
    const bool passed = result.status == TestResult::Status::Passed;
    lines.push_back(format("{} {} {}", result.title,
                           passed   ? "passed"
                           : failed ? "failed"
                                    : "skipped",
                           nameOf(result.engine)));
  }
  std::vector<std::string> lines;
};

std::vector<std::string> logOf(const Program& program, decltype(runTests)* run,
                               Options options = {}) {
  EngineLog log;
  options.output = [&](std::string_view text) { log.lines.emplace_back(text); };
  run(program, options, log);
  return log.lines;
}

const core::Run& lastQueryOf(const Program& program) {
  const core::Run* query = nullptr;
  core::walk(*program.forms.back().expr, [&](const core::Expr& expr) {
    if (query == nullptr) query = expr.as<core::Run>();
  });
  return *query;
}

const std::string twoAnswers = "(define (two x) (conde ((== x 1)) ((== x 2))))";

TEST(Engines, AnUnknownImplementationDecidesPassesAsWellAsFailures) {
  EXPECT_THAT(logOf(*onKanren(twoAnswers + R"(
      (test "its order" (run* (q) (two q)) '(2 1))
      (test "our order" (run* (q) (two q)) '(1 2))
      (for-each (lambda (all) (test "loop" (run* (q) (two q)) all)) '((2 1) ())))"),
                    runTests),
              ElementsAre("its order passed imported", "our order failed imported",
                          "loop passed imported", "loop failed imported"));
}

TEST(Engines, AskingForTheSolverKeepsIt) {
  const std::string source = twoAnswers + "(run* (q) (two q))";
  const auto program = onKanren(source);
  EXPECT_THAT(logOf(*program, runQueries), ElementsAre("(2 1) imported"));
  EXPECT_THAT(logOf(*program, runQueries, {.engine = Engine::Native}), ElementsAre("(1 2) native"));
  EXPECT_EQ(engineFor(*program, {.strategy = Strategy::Planned}), Engine::Native);
  EXPECT_EQ(engineFor(*onKanren(source, backwardsKanren, {.dialect = Dialect::Faster}), {}),
            Engine::Native);
  EXPECT_TRUE(runQuery(*program, lastQueryOf(*program), {.engine = Engine::Native}).approximate);
}

TEST(Engines, OneQueryRunsWhereverItStands) {
  for (const char* form : {"(run* (q) (two q))", "(test \"t\" (run* (q) (two q)) '())",
                           "(define (f) (run* (q) (two q)))", "(let ((g two)) (run* (q) (g q)))"}) {
    const auto program = onKanren(twoAnswers + form);
    const QueryResult all = runQuery(*program, lastQueryOf(*program), {});
    EXPECT_EQ(all.text(), "(2 1)") << form << all.ending.detail;
    EXPECT_FALSE(all.approximate);
    const QueryResult first = runQuery(*program, lastQueryOf(*program), {.limit = 1});
    EXPECT_EQ(first.text(), "(2)") << form;
    EXPECT_EQ(first.ending.outcome, Outcome::Limit);
  }
}

TEST(Engines, OnlyWhatReachesIntoAKnownImplementationLeavesTheSolver) {
  EXPECT_THAT(logOf(*onKnownKanren(twoAnswers + R"(
      (let ()
        (test "plain" (run* (q) (two q)) '(1 2))
        (test "by hand" (run* (q) (two q) (lambda (known) (list known))) '(2 1)))
      (test "after a form" (run* (q) (two q)) '(1 2))
      (test "inner" (resolve 1 '()) 1)
      (test "after a test" (run* (q) (two q)) '(1 2))
      (is-blind #t)
      (test "after a change" (run* (q) (== q 1) (== 1 2)) (run* (q) (== q 1))))"),
                    runTests),
              ElementsAre("plain passed native", "by hand passed imported",
                          "after a form passed native", "inner passed imported",
                          "after a test passed native", "after a change passed imported"));
}

TEST(Engines, AChangeToAKnownImplementationHoldsForOneQueryToo) {
  for (const char* change : {"(is-blind #t)", "(define old (is-blind #t))",
                             "(define (blind!) (is-blind #t)) (test \"t\" (blind!) (void))"}) {
    const auto program = onKnownKanren(std::string(change) + "(run* (q) (== q 1) (== 1 2))");
    EXPECT_EQ(runQuery(*program, lastQueryOf(*program), {}).answers.size(), 1U) << change;
    EXPECT_THAT(logOf(*program, runQueries), ElementsAre(testing::EndsWith("imported"))) << change;
  }
}

TEST(Engines, AQueryThatIsHandedOverSharesItsState) {
  EXPECT_THAT(logOf(*onKnownKanren(R"(
      (define n 0)
      (define (next) (set! n (+ n 1)) n)
      (run* (q) (== q (next)))
      (run* (q) (== q (next)) (lambda (known) (list known)))
      (run* (q) (== q n)))"),
                    runQueries),
              ElementsAre("(1) native", "(2) imported", "(2) imported"));
}

TEST(Engines, OnlyWhatNeedsASuppliedGoalIsModelled) {
  EXPECT_THAT(
      logOf(*onKanren(twoAnswers + "(run* (q) (caro '(a b) q)) (run* (q) (two q))"), runQueries),
      ElementsAre("(a) native", "(2 1) imported"));
}

TEST(Engines, AHandoverRepeatsNoOutput) {
  EXPECT_THAT(logOf(*onKnownKanren(R"((display "first")
      (let () (display "second") (run* (q) (== q 1) (lambda (known) (list known known)))))"),
                    runQueries),
              ElementsAre("first", "second", "(1 1) imported"));
}

TEST(Engines, WithoutItsTextOnlyWhatADialectExplainsIsExcused) {
  const std::string tests = R"(
      (test "order" (run* (q) (conde ((== q 1)) ((== q 2)))) '(2 1))
      (test "wrong" (run* (q) (== q 1)) '(2)))";
  EXPECT_THAT(logOf(*testing_support::programOf("(require cKanren/miniKanren)" + tests), runTests),
              ElementsAre("order skipped native", "wrong failed native"));
  EXPECT_THAT(logOf(*testing_support::programOf(tests), runTests),
              ElementsAre("order failed native", "wrong failed native"));
}

TEST(Engines, RunningOutOfBudgetOnRelatasSchemeIsNoFailure) {
  EXPECT_THAT(logOf(*onKanren("(define (spin) (spin)) (test \"slow\" (spin) 1)"), runTests,
                    {.allowance = {.steps = 100'000}}),
              ElementsAre("slow skipped imported"));
}

TEST(Engines, NothingLeavesTheSandboxUnasked) {
  const auto program = onKanren("(run* (q) (== q 1))");
  const QueryResult result =
      runQuery(*program, lastQueryOf(*program), {.engine = Engine::External});
  EXPECT_THAT(result.ending.detail, HasSubstr("has not been turned on"));
}

std::string replacedIn(std::string text, std::string_view old, std::string_view replacement) {
  EXPECT_THAT(text, HasSubstr(old));
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos;
       at += replacement.size()) {
    text.replace(at, old.size(), replacement);
  }
  return text;
}

auto fingerprintsOf(const std::string& kanren, const std::string& source = "") {
  return onKanren(source + "(run* (q) (== q 1))", kanren)->implementation.fingerprints;
}

TEST(Fingerprints, IgnoreLayoutLocalNamesAndWhatIsNotReached) {
  const auto original = fingerprintsOf(backwardsKanren);
  for (const auto& [old, replacement] :
       {std::pair("\n  ", " ; a remark\n"), std::pair("known", "s"), std::pair("pair", "list"),
        std::pair("(x ...) goal ...) (let ((x (box 'x))", "(y ...) goal ...) (let ([y (box 'y)]"),
        std::pair("(define is-blind", "(define (unused) 1) (define is-blind")}) {
    EXPECT_EQ(fingerprintsOf(replacedIn(backwardsKanren, old, replacement)), original) << old;
  }
}

TEST(Fingerprints, IgnoreAGlobalThatIsNamedLikeALocalOfAnUnfamiliarMacro) {
  const std::string kanren =
      "(define-syntax-rule (with v e) (let ((v '())) e))" +
      replacedIn(backwardsKanren, "(else '())", "(else (with nothing nothing))");
  EXPECT_EQ(fingerprintsOf(kanren, "(define nothing 1)"), fingerprintsOf(kanren));
}

TEST(Fingerprints, ShowAnyChangeToWhatIsReached) {
  const auto original = fingerprintsOf(backwardsKanren);
  for (const auto& [old, replacement] :
       {std::pair("equal?", "eqv?"), std::pair("(cons a b)", "(cons b a)"), std::pair("#f", "#t"),
        std::pair("(cdr pair)", "(cadr pair)"), std::pair("(box 'q)", "(box 'other)"),
        std::pair("(define is-blind", "(display 1) (define is-blind")}) {
    EXPECT_NE(fingerprintsOf(replacedIn(backwardsKanren, old, replacement)), original) << old;
  }
  EXPECT_NE(fingerprintsOf(backwardsKanren, "(define (resolve term known) term)"), original);
}

/// A change here makes every stored fingerprint useless, and so every known version unknown.
TEST(Fingerprints, NeverChange) {
  EXPECT_EQ(format("{:016x}", fingerprintsOf(backwardsKanren).back().second), "0307fc28599e40b4");
}

}  // namespace
}  // namespace relata::evaluate
