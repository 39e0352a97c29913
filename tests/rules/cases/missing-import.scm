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
