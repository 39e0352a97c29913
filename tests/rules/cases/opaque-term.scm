;; === any vector
;; relata: dialect=trs2
(run* (q) (== (vector 1 q) (vector 1 2))) ; expect: opaque-term "every vector"
(run* (q) (== q '(a #(b)))) ; expect: opaque-term "`#(b)`"
(run* (q) (membero 1 (list `#(,q)))) ; expect: opaque-term

;; === a variable in a struct or a hash table
#lang racket
(struct point (x y) #:transparent)
(run* (q) (== (point q 2) (point 1 2))) ; expect: opaque-term "`q` in this struct"
(run* (q) (== (hash 'a (list q)) (hash 'a '(1)))) ; expect: opaque-term "hash table"

;; === containers of values, and ones that Scheme takes apart
#lang racket
(struct point (x y) #:transparent)
(define (firsto v x) (== x (vector-ref v 0)))
(run* (q) (== q (point 1 2)))
(run* (q) (firsto (vector q) 1))
(run* (q) (fresh (x) (== x 1) (project (x) (== q (point x x)))))
