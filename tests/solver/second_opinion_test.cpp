#include <gmock/gmock.h>

#include "solver/solver.h"
#include "support/programs.h"

namespace relata::solver {
namespace {

using testing::ElementsAre;
using testing_support::programOf;

/// A miniKanren of atoms whose `conde` tries its clauses from the last to the first.
const char* const backwardsKanren = R"(
(define (resolve term known)
  (let ((pair (assq term known))) (if pair (resolve (cdr pair) known) term)))
(define ((== left right) known)
  (let ((a (resolve left known)) (b (resolve right known)))
    (cond ((equal? a b) (list known))
          ((box? a) (list (cons (cons a b) known)))
          (else '()))))
(define ((both . goals) known)
  (fold-left (lambda (states goal) (append-map goal states)) (list known) goals))
(define-syntax-rule (fresh (x ...) goal ...) (let ((x (box 'x)) ...) (both goal ...)))
(define-syntax-rule (conde (goal ...) ...)
  (lambda (known) (apply append (reverse (list ((both goal ...) known) ...)))))
(define-syntax-rule (run* (q) goal ...)
  (let ((q (box 'q))) (map (lambda (known) (resolve q known)) ((both goal ...) '()))))
)";

std::vector<std::string> verdictsOf(const std::string& source) {
  struct Verdicts : Listener {
    void testEnded(const TestResult& result) override {
      constexpr const char* words[] = {"passed", "failed", "skipped"};
      all.push_back(result.title + " " + words[static_cast<int>(result.status)] + result.actual);
    }
    std::vector<std::string> all;
  } verdicts;
  runTests(*programOf(source, {{"mk.scm", backwardsKanren}}), {}, verdicts);
  return verdicts.all;
}

TEST(SecondOpinion, TheImportedImplementationHasTheLastWord) {
  EXPECT_THAT(verdictsOf(R"((load "mk.scm")
      (define (two x) (conde ((== x 1)) ((== x 2))))
      (test "order" (run* (q) (two q)) '(2 1))
      (test "wrong" (run* (q) (two q)) '(3))
      (test "by hand" (run* (q) (== q 1) (lambda (known) (list known known))) '(1 1))
      (for-each (lambda (all) (test "loop" (run* (q) (two q)) all)) '((2 1) ()))
      (test "native" (run* (q) (== q 1)) '(1)))"),
              ElementsAre("native passed", "order passed", "wrong failed(2 1)", "by hand passed",
                          "loop passed", "loop failed(2 1)"));
}

TEST(SecondOpinion, WithoutItsTextOnlyAnotherOrderIsExcused) {
  const std::string tests = R"(
      (test "order" (run* (q) (conde ((== q 1)) ((== q 2)))) '(2 1))
      (test "wrong" (run* (q) (== q 1)) '(2)))";
  EXPECT_THAT(verdictsOf("(require cKanren/miniKanren)" + tests),
              ElementsAre("order skipped(1 2)", "wrong failed(1)"));
  EXPECT_THAT(verdictsOf(tests), ElementsAre("order failed(1 2)", "wrong failed(1)"));
}

}  // namespace
}  // namespace relata::solver
