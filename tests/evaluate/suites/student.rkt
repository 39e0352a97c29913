#lang htdp/isl+
;; Every check here passes in Racket too.
(define-struct pet (name age))
(check-expect (+ 0.1 0.2) 3/10)
(check-expect (map exact? (list 1.5 -2e3 #i1.5 (first '(0.25)))) (list #t #t #f #t))
(check-expect (list (member 1 '(1 2)) (member? 3 '(1 2))) (list #t #f))
(check-expect (make-pet 'cat (make-posn 1 2)) (make-pet 'cat (make-posn 1 2)))
(check-expect (implode (reverse (explode "abc"))) "cba")
