#include <gmock/gmock.h>

#include "expand/core_text.h"
#include "support/programs.h"

namespace relata::testing_support {
namespace {

struct CoreCase {
  const char* source;
  const char* core;
};

void expectCore(std::initializer_list<CoreCase> cases) {
  for (const auto& [source, core] : cases) {
    const auto program = programOf(source);
    EXPECT_EQ(textOf(*program), core) << source;
    EXPECT_THAT(program->faults, testing::IsEmpty()) << source;
  }
}

TEST(Forms, GoalsKeepTheirShape) {
  expectCore({
      {"(run 2 (q) (fresh (a) (≡ a q) #s) #u)", "(run (q) 2 (fresh (a) (== a q) succeed) fail)"},
      {"(run* q (exist () (conj) (disj succeed fail)))",
       "(run (q) (fresh () (conj) (disj [succeed] [fail])))"},
      {"(defrel (r x) (conda (succeed fail) (fail)) (condu ((r x))))",
       "(define r (lambda (x) (relation (conda [succeed fail] [fail]) (condu [(r x)]))))"},
      {"(condi (fail) (else (all) (alli)))", "(condi [fail] [else (all) (alli)])"},
      {"(define else succeed) (conde (else fail))", "(define else succeed) (conde [else fail])"},
      {"(fresh (x) (project (x) (== 1 (+ x))))", "(fresh (x) (project (x) x (== 1 (+ x))))"},
      {"(defrel ((r k) x) (== x k))", "(define r (lambda (k) (lambda (x) (relation (== x k)))))"},
      {"(time (run* (q) fail))", "(run (q) fail)"},
  });
}

TEST(Forms, MatcheMakesVariablesInTheReferenceOrder) {
  expectCore({
      {"(lambdae (l n) (((,a ,b ,a) ,n) fail))",
       "(lambda (l n) (conde [(fresh (b a) (== (List (List a b a) n) (List l n)) fail)]))"},
      {"(lambda (l) (matche l (() succeed) ((,?? . ,?\?))))",
       "(lambda (l) (conde [(fresh () (== '() l) succeed)] [(fresh (_~ _~) (== (List* _~ _~) "
       "l))]))"},
      {"(defmatche (r l) (((,(? symbolo s)))))",
       "(define r (lambda (l) (relation (conde [(fresh (s) (symbolo s) (== (List s) l))]))))"},
      {"(matche ('(1)) (((,x))))",
       "(let (value1~) '(1) (conde [(fresh (x) (== (List x) value1~))]))"},
  });
}

TEST(Forms, Quasiquote) {
  expectCore({
      {"`(a (b) . c)", "'(a (b) . c)"},
      {"`(a ,1 . ,2)", "(List* 'a 1 2)"},
      {"`(a unquote 1)", "(List* 'a 1)"},
      {"`(,@1 b ,@2)", "(append 1 (List* 'b 2))"},
      {"`(a `(b ,c ,,1))", "(List 'a (List 'quasiquote (List 'b ',c (List 'unquote 1))))"},
      {"`#(a ,1)", "(list->vector (List 'a 1))"},
      {"(let ((append 1)) `(,@append 2))", "(let (append) 1 (append append (List '2)))"},
  });
}

TEST(Forms, Bodies) {
  expectCore({
      {"(define ((f a) . b) a)", "(define f (lambda (a) (lambda ()b a)))"},
      {"(lambda () (define a b) (newline) (begin (define b 1)) a)",
       "(lambda () (letrec (a value1~ b) b (newline) 1 a))"},
      {"(let loop ((i 0)) (loop i))", "(letrec (loop) (lambda (i) (loop i)) (loop 0))"},
      {"(let ((if list)) (if 1 2))", "(let (if) list (if 1 2))"},
      {"(set! fresh-name 1) fresh-name", "(define fresh-name 1) fresh-name"},
  });
}

TEST(Macros, AreHygienic) {
  expectCore({
      {"(define-syntax m (syntax-rules () ((_ e) (let ((t 1)) (list t e))))) (lambda (t list) (m "
       "t))",
       "(lambda (t list) (let (t~) 1 (list t~ t)))"},
      {"(define-syntax-rule (m) (if 1 2 3)) (lambda (if) (m))", "(lambda (if) (if 1 2 3))"},
      {"(define-syntax m (syntax-rules (to) ((_ to) 1) ((_ x) 2))) (m to) (lambda (to) (m to))",
       "1 (lambda (to) 2)"},
      {"(define-syntax-rule (m n) (begin (define t 1) (define (n) t))) (m f) t",
       "(define t~ 1) (define f (lambda () t~)) t?!"},
      {"(define-syntax any (make-rename-transformer #'conde)) (any (fail))", "(conde [fail])"},
      {"(let-syntax ((m (syntax-rules () ((_) (m))))) (m))", "(m?!)"},
  });
  const auto program = programOf("(define-syntax-rule (m) (list 1)) (lambda (list) (m))");
  const auto& call = *program->forms.back().expr->as<core::Lambda>()->body->as<core::Call>();
  EXPECT_EQ(call.callee->as<core::Reference>()->binding->kind, core::BindingKind::Primitive);
  EXPECT_TRUE(call.generated);
  EXPECT_EQ(call.span.text(), "(m)");
}

TEST(Macros, Ellipses) {
  expectCore({
      {"(define-syntax-rule (m (a b ...) ...) '((b ... a) ... b ... ...)) (m (1 2 3) (4))",
       "'((2 3 1) (4) 2 3)"},
      {"(define-syntax-rule (m (a ...) (b ...)) '((a b ...) ...)) (m (1 2) (3 4 5))",
       "'((1 3 4 5) (2 3 4 5))"},
      {"(define-syntax-rule (m a ... b . c) '(c b a ...)) (m 1 2 3 . 4)", "'(4 3 1 2)"},
      {"(define-syntax-rule (m #(a ...) (x . y)) '(a ... . y)) (m #(1) (2 . (3)))", "'(1 3)"},
      {"(define-syntax m (syntax-rules ::: () ((_ a :::) '(a ::: ...)))) (m 1 2)", "'(1 2 ...)"},
      {"(define-syntax-rule (d n) (define-syntax-rule (n a (... ...)) '(a (... ...)))) (d m) (m 1 "
       "2)",
       "'(1 2)"},
      {"(define-syntax m (syntax-rules (...) ((_ a ...) 'a) ((_ . b) 0))) (m 1 ...) (m 1 2)",
       "'1 0"},
      {"(define-syntax-rule (m (a ... . b)) 'b) (m 1)", "'1"},
      {"(define-syntax (m s) (syntax-case s () ((_ a) #'(list a)))) (m 1)", "(list 1)"},
  });
}

TEST(Macros, ProceduralOnesAreOpaque) {
  const auto program = programOf(
      "(define-syntax (m s) (datum->syntax s 1)) (run* (q p) (m (q . anything)) (== p 1))");
  EXPECT_EQ(textOf(*program), "(run (q p) (opaque (q)) (== p 1))");
  EXPECT_FALSE(program->hasUnknownNames);
  EXPECT_TRUE(programOf("(define-syntax (m s) (list #'define 'a 1)) (m)")->hasUnknownNames);
  EXPECT_EQ(textOf(*programOf("(define-syntax (matche s) (f s)) (lambda (x) (matche x (1)))")),
            "(lambda (x) (conde [(fresh () (== '1 x))]))");
  EXPECT_EQ(textOf(*programOf("(define-syntax (with s) s) (with (x) fail)", {},
                              {.macroAliases = {{"with", "fresh"}}})),
            "(fresh (x) fail)");
}

TEST(Macros, WhatOnlyEvaluationShowsIsNoted) {
  for (const char* source : {"(define-syntax (m s) 1) (m)", "(define-macro (m) 1) (m)", "(eval 1)",
                             "(map syntax->datum '())", "#lang racket\n(sort '() < #:key car)"}) {
    EXPECT_TRUE(programOf(source)->needsEvaluation) << source;
  }
  EXPECT_FALSE(
      programOf("(define-syntax (m s) 1) (define-syntax-rule (n) 1) (n)")->needsEvaluation);
}

TEST(Names, EvalMayDefineThem) {
  const auto literal = programOf("(eval '(define a 1)) a");
  EXPECT_EQ(textOf(*literal), "(define a 1) a");
  EXPECT_FALSE(literal->hasUnknownNames);
  EXPECT_TRUE(programOf("(lambda (x) (eval x))")->hasUnknownNames);
  EXPECT_FALSE(programOf("(eval '(+ 1 2))")->hasUnknownNames);
}

TEST(Forms, ABareEmptyListIsAnErrorOnlyWhereThatIsCertain) {
  const auto lenient = programOf("(list ())");
  EXPECT_EQ(textOf(*lenient), "(list '())");
  EXPECT_EQ(lenient->faults.at(0).severity, Severity::Hint);
  EXPECT_EQ(programOf("(import (rnrs)) (list ())")->faults.at(0).severity, Severity::Error);
  EXPECT_EQ(programOf("#lang racket\n(list ())")->faults.at(0).severity, Severity::Error);
}

TEST(Macros, AHomeMadeDefrelSuspends) {
  expectCore(
      {{"(define-syntax-rule (defrel (n x ...) g) (define (n x ...) "
        "(lambda (s) (lambda () (g s))))) (defrel (r) fail)",
        "(define r (lambda () (relation (fresh () fail))))"}});
}

TEST(Tests, BuiltInOnesHaveATitleAndTwoValues) {
  expectCore({{"(test 'a 1 2) (test-equal \"b\" 2 1) (test-case \"c\" (check-true 1))",
               "(test-equal 'a 1 2) (test-equal \"b\" 1 2) (test-equal \"c\" 1 #t)"}});
}

TEST(Names, RealOnesAreNeverUnbound) {
  expectCore({
      {"(open-input-file 1)", "((opaque ()) 1)"},
      {"(lambda (x) (syntax-case x () (y z)))", "(lambda (x) (opaque (x)))"},
      {"#lang racket\n(lambda (x) (for/foldr ((y x)) y) (sort x < #:key car))",
       "(lambda (x) (begin (opaque (x)) (opaque (x))))"},
      {"(displayln rest)", "(displayln rest?!)"},
      {"(%try 1 2)", "(%try?! 1 2)"},
      {"(frsh (x) (== x 1))", "(frsh?! (malformed ()) (malformed ()))"},
  });
}

TEST(Names, FollowTheTopLevelsOrder) {
  const auto kindOf = [](const core::Expr* expr) {
    return expr->as<core::Reference>()->binding->kind;
  };
  const auto program = programOf("car (define (f) car) (define car cdr) car");
  EXPECT_EQ(kindOf(program->forms[0].expr), core::BindingKind::Primitive);
  EXPECT_EQ(kindOf(program->forms[1].expr->as<core::Define>()->value->as<core::Lambda>()->body),
            core::BindingKind::Global);
  EXPECT_EQ(kindOf(program->forms[3].expr), core::BindingKind::Global);

  EXPECT_EQ(textOf(*programOf("(define (f) car) (f) (define car cdr)"), Origin::Bundled),
            "(define car car)");
  EXPECT_EQ(textOf(*programOf("(define (f) car) (define car cdr) (f)"), Origin::Bundled), "");
  expectCore({
      {"(define-syntax-rule (m) 1) (define (f) (m)) (define-syntax-rule (m) 2) (m)",
       "(define f (lambda () 1)) 2"},
      {"(define (f) (all 1)) (define (all x) x)",
       "(define f (lambda () (all 1))) (define all (lambda (x) x))"},
  });
  const auto twice = programOf("(define a 1) (define a 2)");
  EXPECT_THAT(twice->forms[0].expr->as<core::Define>()->binding->definitions,
              testing::ElementsAre(twice->forms[0].expr, twice->forms[1].expr));
}

}  // namespace
}  // namespace relata::testing_support
