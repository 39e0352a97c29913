;; === the same but for its own names
(defrel (a x)
  (conde
    ((fresh (h t) (== x `(,h . ,t))))
    ((== x '()))
    ((fresh (y z) (== x `(,y . ,z)))))) ; expect: duplicate-clause "line 3"
(define b (lambda (x) (conde ((== x (list 1))) ((== x (list 1))) ((== x 2))))) ; expect: duplicate-clause
(defrel (c x) (matche (x) (((,h))) (((,y))))) ; expect: duplicate-clause
;; --- fixed
(defrel (a x)
  (conde
    ((fresh (h t) (== x `(,h . ,t))))
    ((== x '()))))
(define b (lambda (x) (conde ((== x (list 1))) ((== x 2)))))
(defrel (c x) (matche (x) (((,h)))))

;; === far apart in a table
(defrel (digito n)
  (conde
    ((== n 0)) ((== n 1)) ((== n 2)) ((== n 3)) ((== n 4)) ((== n 5)) ((== n 6)) ((== n 7))
    ((== n 8)) ((== n 9)) ((== n 10))
    ((== n 0)))) ; expect: duplicate-clause

;; === clauses that differ a little
(defrel (a x y) (conde ((== x 1)) ((== y 1)) ((== x "1")) ((== x 1) (== y 1))))
(define (b x) (conde ((fresh (h t) (== x (list h t h)))) ((fresh (h t) (== x (list h t t))))))
(run* (q) (conde (succeed) (succeed)))
