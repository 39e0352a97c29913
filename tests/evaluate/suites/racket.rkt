#lang racket
;; Every expectation here is also Racket's.
(require minikanren rackunit)

(check-equal? (list (sort '(3 1 2) <) (remove 1 '(1 2 1)) (foldl cons '() '(1 2)) (foldr list 0 '(1 2) '(a b)))
              '((1 2 3) (2 1) (2 1) (1 a (2 b 0))))
(check-equal? (list (range 3) (range 5 0 -2) (build-list 3 add1) (flatten '(1 (2 (3)) . 4)) (remove-duplicates '(a b a)))
              '((0 1 2) (5 3 1) (1 2 3) (1 2 3 4) (a b)))
(check-equal? (format "~s ~a" '(|a b| +a 1e10 1e21 1e-7 #\nul) ''a) "(|a b| +a 10000000000.0 1e+21 1e-7 #\\nul) (quote a)")
(check-equal? (let ((table (hash-set (hash 'a 1) 'b 2))) (list (hash-ref table 'b) (hash-ref table 'c (lambda () 0)) (hash-count table)))
              '(2 0 2))
(check-equal? (with-handlers ((exn:fail? exn-message)) (error 'who "got ~a" 1)) "who: got 1")
(check-equal? ((compose add1 *) 2 3) 7)
(struct point (x y) #:transparent)
(check-equal? (list (equal? (point 1 2) (point 1 2)) (format "~a" (point 1 2))) '(#t "#(struct:point 1 2)"))

;; Of two equivalent disequalities, Racket prints the other one than Chez Scheme does.
(check-equal? (run* (q) (fresh (a b c) (== q (list a b c a)) (=/= (list c b) (list b a)) (=/= (list b c) (list a a))))
              '(((_.0 _.1 _.2 _.0) (=/= ((_.0 _.1) (_.1 _.2))))))
(check-equal? (match (vector 1 2) (`#(,a ,b) (list b a))) '(2 1))

(check-equal? (map (lambda (pick) (pick (inclusive-range 1 8))) (list sixth seventh eighth)) '(6 7 8))
(check-equal? (list (inclusive-range 5 0 -2) (inclusive-range 1 0)) '((5 3 1) ()))
(check-equal? (list (list-set '(1 2 3) 1 'b) (list-update '(1 2) 0 add1)) '((1 b 3) (2 2)))
(check-equal? (list (index-where '(1 2) even?) (takef '(1 2 3) odd?) (dropf '(1 2 3) odd?)) '(1 (1) (2 3)))
(check-equal? (list (cartesian-product '(1 2) '(a b)) (cartesian-product)) '(((1 a) (1 b) (2 a) (2 b)) (())))
(check-equal? (list (argmin car '((2) (1 a) (1 b))) (argmax car '((2 a) (1) (2 b)))) '((1 a) (2 a)))
(check-equal? (list (check-duplicates '(a b b a)) (check-duplicates '(a b))) '(b #f))
(check-equal? (group-by (lambda (n) (modulo n 3)) '(2 1 5 3 4)) '((2 5) (1 4) (3)))
(check-equal? (list (string-suffix? "abc" "bc") (string-suffix? "c" "bc") (string-contains? "abc" "bc")
                    (string-contains? "" "") (string-contains? "ab" "ba"))
              '(#t #f #t #t #f))
