;; === never tied to the results
(run 10 (q) ; expect: unbound-answer "`q`"
  (fresh (a b)
    (conde ((== a 'x) (== b 'y)) ((== a 0)))))
(define firsto (lambda (items item extra) (fresh (rest) (== items (cons item rest)))))
(run* (item extra) (firsto '(1) item extra)) ; expect: unbound-answer "`extra`"

;; === bound on some branch, constrained, tested, or a question of yes or no
(run* (q) (conde ((== q 1)) (succeed)))
(run* (q) (symbolo q))
(run* (q) (=/= q 1))
(run* (q) (fresh (a) (== q (list a))))
(run* (q) (membero 1 '(1 2)))
(test "fresh" (run* (q) (fresh (a) (== a 1))) '(_.0))
(run* (q) (fresh (a) (== a 1))) ; => (_.0)
