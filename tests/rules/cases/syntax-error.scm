;; === a repaired form gets only its syntax error, and the others are still checked
(defrel (firsto items item) (fresh (rest unused) (nowhereo items item)) ; expect: syntax-error

(run* (q) (firsto q))
(run* (q) (symbolo)) ; expect: wrong-arity

;; === one parenthesis too many
(define firsto (lambda (items item) (fresh (rest) (== items (cons item rest)))))) ; expect: syntax-error

(run* (q) (firsto '(a) q))

;; === curly quotes are one fault each
(run* (q) (fresh (x y) (== ‘(,x ,y) q))) ; expect: syntax-error "backquote"
(define (teao q) (== q (list ’tea))) ; expect: syntax-error "straight quote"
;; --- fixed
(run* (q) (fresh (x y) (== `(,x ,y) q)))
(define (teao q) (== q (list 'tea)))

;; === a curly quote as a prime
(run* (q) (fresh (x’) (== q (list x’))))

;; === parentheses that are not code
(run* (q) (== q (list #\( ")" '|(|))) ; (
#| ( |#
