;; === the outer variable, directly and through a procedure
(defrel (kido p k) (conde ((== p 'ann) (== k 'bo)) ((== p 'bo) (== k 'cy))))
(run* (q) (fresh (p) (== p 'ann) (== q (run* (k) (kido p k))))) ; expect: nested-run "`p` unbound"
(define (kids p) (run* (k) (kido p k)))
(run* (q) (fresh (p) (== p 'ann) (== q (kids p)))) ; expect: nested-run "inside `kids`"
;; --- fixed
(defrel (kido p k) (conde ((== p 'ann) (== k 'bo)) ((== p 'bo) (== k 'cy))))
(run* (q) (fresh (p) (== p 'ann) (project (p) (== q (run* (k) (kido p k))))))
(define (kids p) (run* (k) (kido p k)))
(run* (q) (fresh (p) (== p 'ann) (project (p) (== q (kids p)))))

;; === projected, plain, or with no value to lose
(define (items-of l) (run* (x) (membero x l)))
(run* (q) (fresh (l) (== l '(a)) (project (l) (== q (run* (x) (membero x l))))))
(run* (q) (== q (items-of '(a b))))
(run* (q) (fresh (any) (== q (run 1 (x) (== x (list any))))))
