;; === said once, and nothing is guessed
(load "absent.scm") ; expect: missing-import
(run* (q) (elsewhereo q) (appendo q))
(with-things (x y) (== x y) 5)

;; === a later definition is still certain
(define (earlyo x) (== x 1))
(load "absent.scm") ; expect: missing-import
(define (lateo x) (== x 1))
(run* (q) (earlyo q q))
(run* (q) (lateo q q)) ; expect: wrong-arity

;; === the file is there
(load "here.scm")
(run* (q) (hereo q))
;; --- file here.scm
(defrel (hereo x) (== x 1))

;; === a bundled library
#lang racket
(require minikanren)
(run* (q) (== q 1))

;; === a reader that Relata lacks gets one note
#lang at-exp racket ; expect: missing-import "does not have `at-exp`"
(run* (q) (== q @string-append{a :) b}) (nowhereo q))

;; === so does a language
#lang lazy ; expect: missing-import "does not have `lazy`"
(run* (q) (== q 1 2))

;; === `at-exp` changes nothing in a file with no at sign
#lang at-exp racket
(run* (q) (== q 1 2)) ; expect: wrong-arity

;; === a language in a file gives the names their meanings
#lang s-exp "lang.rkt"
(when (== 1 1) 'same)
;; --- file lang.rkt
#lang racket
(provide (except-out (all-from-out racket) ==) (rename-out (= ==)))

;; === a missing import may have its own version of a bundled relation
(load "absent.scm") ; expect: missing-import
(run* (n) (conde ((== n 1)) ((== n 9))) (<o n 5))

;; === a package is no miniKanren by a part of its name
#lang racket
(require kanren-helpers) ; expect: missing-import
(run* (q) (== q 1))

;; === a file beside microKanrens is not judged by the book's `call/fresh`
(define five (call/fresh (lambda (q) (== q 5)))) ; expect: missing-import "`one.scm` or `two.scm`"
;; --- file one.scm
(define (call/fresh f) (lambda (state) ((f (vector (cdr state))) state)))
;; --- file two.scm
(define (call/fresh f) (lambda (s count) ((f count) s (+ count 1))))

;; === nor by one of two that it is loaded with
(define five (call/fresh (lambda (q) (== q 5)))) ; expect: missing-import "`one.scm` or `two.scm`"
(define answers (call/goal 1 five))
;; --- file one.scm
(define (call/fresh name f) (f (vector name)))
(define (call/goal goal) (goal '()))
(load "main.scm")
;; --- file two.scm
(define (call/fresh f) (lambda (s count) ((f count) s (+ count 1))))
(define (call/goal n goal) (goal '() 0))
(load "main.scm")
