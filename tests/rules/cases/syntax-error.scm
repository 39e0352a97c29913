;; === a repaired form gets only its syntax error, and the others are still checked
(defrel (firsto items item) (fresh (rest unused) (nowhereo items item)) ; expect: syntax-error

(run* (q) (firsto q))
(run* (q) (symbolo)) ; expect: wrong-arity

;; === one parenthesis too many
(define firsto (lambda (items item) (fresh (rest) (== items (cons item rest)))))) ; expect: syntax-error

(run* (q) (firsto '(a) q))

;; === parentheses that are not code
(run* (q) (== q (list #\( ")" '|(|))) ; (
#| ( |#
