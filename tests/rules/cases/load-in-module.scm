;; === a miniKanren, and a file of relations
#lang racket
(load "mk.scm") ; expect: load-in-module "`run*` is unbound; use `include`"
(load "tea.scm") ; expect: load-in-module "`teao`"
(run* (q) (teao q))
;; --- fixed
#lang racket
(include "mk.scm")
(include "tea.scm")
(run* (q) (teao q))
;; --- file tea.scm
(define (teao x) (== x 'tea))
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
(define succeed (== 1 1))
(define fail (== 1 2))

;; === a file that is loaded for its effect
#lang racket
(require minikanren)
(load "hello.scm")
(run* (q) (== q 1))
;; --- file hello.scm
(display "hello")

;; === a language that has a top level
#lang racket/load
(load "mk.scm")
(run* (q) (== q 1))
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
(define succeed (== 1 1))
(define fail (== 1 2))
