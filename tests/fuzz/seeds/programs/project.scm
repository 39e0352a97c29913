;; relata: mode (in out)
(define (inc n m) (project (n) (== m (+ n 1/2 (expt 2 70)))))
(run* (q) (fresh (x) (inc x q) (conda ((== x 1)) ((onceo (membero x '(2 3)))))))
