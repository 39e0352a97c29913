;; === variables, parameters, globals and expressions
(define limit 3)
(run* (q) (fresh (n) (== n 1) (== q '(size ,n)))) ; expect: unquote-under-quote
(define r (lambda (a d p) (== p '(,a . ,d)))) ; expect: unquote-under-quote
(defrel (s n p) (== p (cons 'box (quote (,(list n)))))) ; expect: unquote-under-quote
(run* (q) (== q '(at most ,limit))) ; expect: unquote-under-quote
;; --- fixed
(define limit 3)
(run* (q) (fresh (n) (== n 1) (== q `(size ,n))))
(define r (lambda (a d p) (== p `(,a . ,d))))
(defrel (s n p) (== p (cons 'box (quasiquote (,(list n))))))
(run* (q) (== q `(at most ,limit)))

;; === commas that belong to the data
(run* (q) (== q '`(a ,q)))
(run* (q) (== q '(a ,elsewhere)))
(defrel (r x p) (== p `(quote ,x)))
(define (s x p) (== p `(f ',x)))
(define (t x p) (== p (list x '(pmatch e ((,x) x)))))
(defrel (u x p) (== p (list x '(unquote x))))
