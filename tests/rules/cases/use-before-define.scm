;; === the definition follows the use
(run* (q) (fresh (n) (project (n) (== q (* n n))) (== n 4))) ; expect: use-before-define "`(== n 4)`"
(define nexto
  (lambda (out)
    (fresh (n m)
      (project (n) (== out (cons (+ n 1) '()))) ; expect: use-before-define
      ;; The alias carries it.
      (== n m)
      (conde ((== m 1)) ((== m 2))))))
;; --- fixed
(run* (q) (fresh (n) (== n 4) (project (n) (== q (* n n)))))
(define nexto
  (lambda (out)
    (fresh (n m)
      (== n m)
      ;; The alias carries it.
      (conde ((== m 1)) ((== m 2)))
      (project (n) (== out (cons (+ n 1) '()))))))

;; === the use is in a relation that is called
(defrel (doubleo n twice) (project (n) (== twice (* 2 n))))
(run* (q) (fresh (n) (doubleo n q) (membero n '(1 2)))) ; expect: use-before-define "`doubleo`"
;; --- safely fixed
(defrel (doubleo n twice) (project (n) (== twice (* 2 n))))
(run* (q) (fresh (n) (doubleo n q) (membero n '(1 2))))
;; --- fixed
(defrel (doubleo n twice) (project (n) (== twice (* 2 n))))
(run* (q) (fresh (n) (membero n '(1 2)) (doubleo n q)))

;; === only a call shows that a parameter is unbound
(defrel (lateo n out)
  (project (n) (== out (+ n 1))) ; expect: use-before-define
  (== n 1))
(run* (a b) (lateo a b))

;; === goals that can wait, and values that come in time
(run* (q) (fresh (n m) (== n m) (== m 4) (project (n) (== q (* n n)))))
(run* (q) (numbero q) (=/= q 1) (== q 2))
(defrel (checko n out) (project (n) (== out (+ n 1))) (== n 1))
(run* (q) (checko 1 q))

;; === no fix moves a goal across an effect or a look at a variable
(run* (q) (fresh (n) (project (n) (== q (+ n 1))) (begin (display "x") succeed) (== n 1))) ; expect: use-before-define
(run* (q) (fresh (n) (project (n) (== q (+ n 1))) (project (q) (if (var? q) succeed fail)) (== n 1))) ; expect: use-before-define
;; --- fixed
(run* (q) (fresh (n) (project (n) (== q (+ n 1))) (begin (display "x") succeed) (== n 1)))
(run* (q) (fresh (n) (project (n) (== q (+ n 1))) (project (q) (if (var? q) succeed fail)) (== n 1)))
