;; === two goals, and three through an alias
(run* (x y) (project (y) (== x (+ y 1))) (project (x) (== y (- x 1)))) ; expect: dependency-cycle "`x` needs `y` and `y` needs `x`"
(define roundo
  (lambda (out)
    (fresh (a b c d)
      (project (a) (== b (+ a 1))) ; expect: dependency-cycle
      (project (b) (== c (+ b 1)))
      (== c d)
      (project (d) (== (list a out) (list (+ d 1) d))))))

;; === through calls
(defrel (nexto n m) (project (n) (== m (+ n 1))))
(run* (x y) (nexto x y) (nexto y x)) ; expect: dependency-cycle "`(nexto x y)` needs `(nexto y x)`"

;; === a cycle that another goal breaks
(run* (x y) (== y 1) (project (y) (== x (+ y 1))) (project (x) (== y (- x 1))))
(run* (x y) (project (y) (== x (+ y 1))) (project (x) (== y (- x 1))) (== y 1)) ; expect: use-before-define
(defrel (botho x y) (project (y) (== x (+ y 1))) (project (x) (== y (- x 1))))
