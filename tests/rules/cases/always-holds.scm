;; === a shape that is meant to be ruled out
(defrel (not-pairo l) (fresh (a d) (=/= l (cons a d)))) ; expect: always-holds "`a` and `d`"
(defrel (not-zeroo n) (fresh (m) (=/= `(s ,m ,m) n))) ; expect: always-holds
(defrel (othero n) (fresh (m) (=/= n m))) ; expect: always-holds
(run* (q) (fresh (d) (=/= q (cons 1 d)))) ; expect: always-holds

;; === variables that another goal, the other side or the caller may bind
(defrel (a l) (fresh (x d) (=/= l (cons x d)) (conso x d '(1))))
(defrel (b x y) (fresh (d) (=/= (cons x d) (cons y d))))
(defrel (c l x) (=/= l (list x)))
(defrel (d l) (fresh (x) (=/= l (car (list 1 x)))))

;; === showing what a disequality does
(test "shape" (run* (q) (fresh (d) (=/= q (cons 1 d)))) '(_.0))
