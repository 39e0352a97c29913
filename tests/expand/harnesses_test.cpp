#include <gmock/gmock.h>

#include "base/text.h"
#include "expand/core/walk.h"
#include "support/programs.h"

namespace relata {
namespace {

/// Each test as its style, then the text of its title, actual value and expected one.
std::string testsOf(const std::string& source) {
  constexpr std::string_view styles[] = {"equal",    "true",   "compared",
                                         "diverges", "raises", "skipped"};
  const auto program = testing_support::programOf(source);
  std::vector<std::string> tests;
  for (const TopLevelForm& form : program->forms) {
    core::walk(*form.expr, [&](const core::Expr& expr) {
      const auto* test = expr.as<core::Test>();
      if (test == nullptr) return;
      std::string text(styles[static_cast<std::size_t>(test->style)]);
      for (const Datum* part : {test->titleText, test->actualText, test->expectedText}) {
        if (part != nullptr) text += format(" {}", part->span.text());
      }
      tests.push_back(text);
    });
  }
  return join(tests, "; ");
}

TEST(Harnesses, AreKnownByWhatTheyDo) {
  const std::pair<std::string, std::string> cases[] = {
      {R"((define-syntax-rule (h n e x)
            (let* ((want x) (got e)) (or (equal? want got) (printf "Failed ~a" 'n))))
          (h one (list 1) 2))",
       "equal one (list 1) 2"},
      {R"((define-syntax-rule (h a b) (unless (equal? a b) (error 'no "")))
          (h '(1) (run* (q) (== q 1))))",
       "equal (run* (q) (== q 1)) '(1)"},
      {R"((define (h t a b) (if (not (equal? a b)) (printf "~a is not ~a" a b) (display t)))
          (h "t" (list 1) 2))",
       R"(equal "t" (list 1) 2)"},
      {R"((define (say ok?) (display (if ok? "." "FAIL")))
          (define (h thunk x) (say (equal? (thunk) x)))
          (h (lambda () (list 1)) 2))",
       "equal (list 1) 2"},
      {R"((define (h a b) (when (equal? a b) (display "failed"))) (h (list 1) 2))",
       "compared (list 1) 2"},
      {R"((define (h same? a b) (unless (same? a b) (exit 1))) (h < (- 1) 2))", "compared (- 1) 2"},
      {R"((define (h ok?) (unless ok? (error 'h "no"))) (h (pair? 1)))", "compared"},
      {R"((define-syntax-rule (h a b) (unless (equal? a b) (error 'h "failed")))
          (define-syntax-rule (all (a b) ...) (begin (h a b) ...))
          (all ((- 1) 2) ((- 3) 4)))",
       "equal (- 1) 2; equal (- 3) 4"},
      {R"((define-syntax-rule (h t e) ((make-engine (lambda () e)) 9 (lambda x (error 'h t)) void))
          (h "t" 1))",
       R"(diverges "t")"},
      {R"((define-syntax-rule (h t e) (guard (x (#t 'fine)) e (display "FAIL: no error")))
          (h "t" (car 1)))",
       R"(raises "t")"},
      {R"((define (say . all) (for-each (lambda (x) (if (string? x) (display x) (write x))) all))
          (define-syntax-rule (h t e x) (say "off " t)) (h "t" (half done) 2))",
       R"(skipped "t")"},
  };
  for (const auto& [source, tests] : cases) EXPECT_EQ(testsOf(source), tests) << source;
}

TEST(Harnesses, AreNotOrdinaryCodeThatChecksItsArguments) {
  for (
      const char* source : {
          R"((define (test a b) (if (equal? a b) (display 1) 0)) (test 1 2))",
          R"((define (check a b) (if (equal? a b) a (error 'check "failed"))) (define t (check 1 1)))",
          R"((define (check a b) (unless (equal? a b) (error 'check "failed")))
              (define (f x) (check x 'int) x))",
          R"((define all '())
              (define (assert! a b)
                (if (equal? a b) (error 'no "failed") (set! all (cons (cons a b) all))))
              (assert! 1 2))",
          R"((define (show answers) (if (null? answers) (display "failed") (for-each write answers)))
              (show (run* (q) fail)))",
          R"((define (f x) (assert (pair? x)) x))",
          R"((define-syntax-rule (on e tag body) (if (equal? e 'tag) body (error 'on "failed")))
              (define (f x) (on x quote (cdr x))))",
      }) {
    EXPECT_EQ(testsOf(source), "") << source;
  }
}

}  // namespace
}  // namespace relata
