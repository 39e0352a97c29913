(load "b.scm")
(define n 0)
(define (f . xs) (let loop ((xs xs) (s "")) (cond ((null? xs) (set! n (+ n 1)) s) (else (loop (cdr xs) (string-append s (symbol->string (car xs))))))))
(run* (q) (== q (list (apply f (map car '((a) (b)))) (substring "abc" 1 2) (sort < '(2 1)) (format "~a" n))))
