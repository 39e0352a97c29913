#include <gmock/gmock.h>

#include "support/programs.h"

namespace relata {
namespace {

using testing::HasSubstr;

const std::string smallKanren = R"(
(define wraps (make-parameter #f))
(define count 0)
(define (same? a b) (set! count (+ count 1)) (or (wraps) (equal? a b)))
(define (== a b) (lambda (s) (if (same? a b) (list s) '())))
(define (=/= a b) (lambda (s) (if (same? a b) '() (list s))))
(define-syntax fresh (syntax-rules () ((_ (x ...) g) (let ((x (box 0)) ...) g))))
(define-syntax conde (syntax-rules () ((_ (g) ...) (lambda (s) (append (g s) ...)))))
(define-syntax run (syntax-rules () ((_ n (q) g) ((fresh (q) g) '()))))
)";

struct Project {
  std::string before = {};
  std::string inside = {};
  std::string after = {};
  std::string patch = {};

  std::shared_ptr<const Program> program() const {
    return testing_support::programOf(before + "(load \"mk.scm\")" + after + "(run 1 (q) (== q 1))",
                                      {{"mk.scm", smallKanren + inside}, {"patch.scm", patch}});
  }
  std::string text() const { return before + inside + after + patch; }
};

const std::string lateLoad = "(when (getenv \"X\") (load \"patch.scm\"))";

TEST(ChangedImplementation, IsSeenThoughItsDefinitionsAreAsTheyWere) {
  const Project changed[] = {
      {.after = "(set! same? eq?)"},
      {.before = "(import (rename (rnrs) (eq? equal?)))"},
      {.inside = "(define unused (set! same? eq?))"},
      {.inside = "(define (loosen) (set! same? eq?)) (define unused (loosen))"},
      {.inside = "(define (loosen) (set! same? eq?))", .after = "(loosen)"},
      {.inside = "(define unused (wraps #t))"},
      {.inside = "(define unused (eval (read)))"},
      {.inside = "(begin (set! same? (if (run 1 (q) q) eq? eqv?)))"},
      {.after = lateLoad, .patch = "(define (same? a b) #t)"},
      {.after = lateLoad, .patch = "(define == eq?)"},
      {.after = lateLoad, .patch = "(wraps #t)"},
      {.before = lateLoad, .patch = "(define equal? eq?)"},
      {.after = "(when #t (eval '(define (same? a b) #t)))"},
      {.after = "(for-each eval '((set! == eq?)))"},
      {.after = "(eval (list 'set! 'same? 'eq?))"},
      {.after = "(eval `(set! ,(string->symbol \"same?\") eq?))"},
  };
  for (const Project& project : changed) {
    const auto program = project.program();
    EXPECT_TRUE(program->implementation.change) << project.text();
    EXPECT_THAT(program->inexactDialect, HasSubstr("may change")) << project.text();
  }
}

TEST(ChangedImplementation, IsNotSeenInCodeThatLeavesItAlone) {
  const Project unchanged[] = {
      {},
      {.after = "(define mine 1) (set! mine 2) (define name 'same?)"},
      {.before = "(import (rename (rnrs) (eq? identical?)))"},
      {.inside = "(define (never-called) (set! same? eq?)) (define yes (== 1 1))"},
      {.inside = "(define unused (let ((count 1)) (set! count 2)))"},
      {.after = lateLoad, .patch = "(define (mine count) (== count 1))"},
      {.after = "(define (f count) (eval `(run 1 (q) (== q ,count))))"},
  };
  for (const Project& project : unchanged) {
    EXPECT_FALSE(project.program()->implementation.change) << project.text();
  }
}

TEST(ChangedImplementation, IsSeenInTheFileThatLoadsTheEntry) {
  const auto changeAfter = [](const std::string& setting) {
    const std::string loader = "(load \"mk.scm\")" + setting + "(load \"main.scm\")";
    const auto program = testing_support::programOf("(run 1 (q) (== q 1))",
                                                    {{"mk.scm", smallKanren}, {"all.scm", loader}});
    return std::string(program->implementation.change ? program->implementation.change.text() : "");
  };
  EXPECT_EQ(changeAfter("(wraps #t)"), "(wraps #t)");
  EXPECT_EQ(changeAfter("(display 1)"), "");
}

TEST(ChangedImplementation, GoalsThatOnlyEvalUsesAreFingerprinted) {
  const auto counts = [](const std::string& code) {
    const auto program = Project{.after = code}.program();
    return std::ranges::any_of(program->implementation.fingerprints,
                               [](const auto& each) { return each.first == "=/="; });
  };
  EXPECT_TRUE(counts("(eval '(run 1 (q) (=/= q 1)))"));
  EXPECT_FALSE(counts("'(run 1 (q) (=/= q 1))"));
}

TEST(ChangedImplementation, AnUnknownMatcheCountsOnceItIsUsed) {
  const std::string matche = "(define-syntax matche (lambda (form) (helper form)))\n";
  const std::string use = "(run 1 (q) (matche (q) ((1))))";
  EXPECT_EQ(testing_support::programOf(matche + "(run 1 (q) (== q 1))")->inexactDialect, "");
  EXPECT_THAT(testing_support::programOf(matche + use)->inexactDialect, HasSubstr("main.scm:1"));
  const auto fingerprintWith = [&](const std::string& helper) {
    return testing_support::programOf(helper + matche + use)->implementation.fingerprints;
  };
  EXPECT_NE(fingerprintWith("(define (helper x) x)"), fingerprintWith("(define (helper x) 1)"));
}

}  // namespace
}  // namespace relata
