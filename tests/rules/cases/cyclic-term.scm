;; === directly, through two goals, and through a call
(run* (x) (== x (list x))) ; expect: cyclic-term "makes a term contain itself"
(run* (x y) (== x `(a . ,y)) (== y `(b . ,x))) ; expect: cyclic-term
(define longero
  (lambda (items)
    (conde
      ((== items '()))
      ((fresh (head) (conso head items items)))))) ; expect: cyclic-term "this clause"

;; === the first edition has no occurs check
;; relata: dialect=trs1
(run 1 (q) (fresh (x) (== x (list x)) (== q #t))) ; expect: cyclic-term "never ends"
(test "passes" (run 1 (q) (fresh (x) (== x (list x)) (== q #t))) '(#t))

;; === sharing, and tests of the occurs check
(run* (x y) (== x (list y y)))
(run* (x y) (conde ((== x (list y))) ((== y (list x)))))
(run* (x) (=/= x (list x)))
(test "occurs check" (run* (x) (== x (list x))) '())
