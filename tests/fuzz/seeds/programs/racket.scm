#lang racket
(require minikanren (prefix-in b: "b.scm"))
#| block |# #;(datum)
(define (f x) (match x [`(,a ,b ...) (vector a b)] [_ '|a b|]))
(module+ test (check-equal? (run* (q) (b:one q)) (f '(1 2.5e3))))
