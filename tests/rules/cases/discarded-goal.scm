;; === bodies of define, lambda and let
(define (a x y) (== x 1) (== y 2)) ; expect: discarded-goal
(define b
  (lambda (x y)
    (display "b")
    (a x y) ; expect: discarded-goal
    ;; Then the rest.
    (fresh (z)
      (== x (list z)))
    (== y 2)))
(defrel (c x) (let ((one 1)) (== x `(,one)) (=/= x 2))) ; expect: discarded-goal
;; --- safely fixed
(define (a x y) (== x 1) (== y 2))
(define b
  (lambda (x y)
    (display "b")
    (a x y)
    ;; Then the rest.
    (fresh (z)
      (== x (list z)))
    (== y 2)))
(defrel (c x) (let ((one 1)) (== x `(,one)) (=/= x 2)))

;; === the fix keeps comments and indents
(define (a x y)
  (display "a")
  (symbolo x) ; expect: discarded-goal
  ;; Then the rest.
  (fresh (z)
    (== y (list z))))
(define (b x y) (== x 1) (== y 2)) ; expect: discarded-goal
;; --- fixed
(define (a x y)
  (display "a")
  (fresh ()
    (symbolo x)
    ;; Then the rest.
    (fresh (z)
      (== y (list z)))))
(define (b x y) (fresh () (== x 1) (== y 2)))

;; === begin, cond, matche and macros
(run* (q) (begin (symbolo q) (== q 'a))) ; expect: discarded-goal
(define (r n x) (cond ((zero? n) (symbolo x) (== x 'a)) (else fail))) ; expect: discarded-goal
(define (s x) (matche (x) ((a)) ((b))) (=/= x 'a)) ; expect: discarded-goal
(define-syntax rel (syntax-rules () ((_ (x ...) g ...) (lambda (x ...) g ...))))
(define t (rel (x) (symbolo x) (=/= x 'a))) ; expect: discarded-goal

;; === a relation used like a function
(defrel (heado items head) (fresh (tail) (== items (cons head tail))))
(run* (q) (fresh (x) (== q (heado '(a) x)))) ; expect: discarded-goal "as a term"

;; === effects, definitions and joined goals
(define (a x) (display "a") (newline) (== x 1))
(define (b x) (define first (== x 1)) (fresh () first (numbero x)))
(defrel (c x y) (== x 1) (== y 2))
(define (d log x) (log x) (== x 1))
(== 1 1)
