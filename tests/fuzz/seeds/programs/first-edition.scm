;; relata: dialect=trs1
(define any (lambda (g) (conde (g #s) (else (any g)))))
(run 2 (q) (fresh (x) (condi ((any #u)) ((alli (== x `(,x)) (== q 1))))))
