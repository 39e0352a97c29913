;; === if, when, not and a named goal
(defrel (teao x) (== x 'tea))
(run* (q) (if (teao q) succeed fail)) ; expect: goal-as-condition
(define (r x) (when (== x 1) succeed)) ; expect: goal-as-condition
(define s (lambda (x) (if (not (teao x)) succeed fail))) ; expect: goal-as-condition "cannot negate"
(define (t x) (let ((goal (teao x))) (if goal succeed fail))) ; expect: goal-as-condition

;; === and, or and cond are one fault each
(define (a x y) (and (== x 1) (== y 2) (numbero x))) ; expect: goal-as-condition
(defrel (b x) (or (== x 1) (== x 2) (== x 3))) ; expect: goal-as-condition
(define (c x y)
  (cond
    ((== x (list 1)) (== y 1)) ; expect: goal-as-condition
    ((== x 2))
    (else (== y 3))))
;; --- fixed
(define (a x y) (fresh () (== x 1) (== y 2) (numbero x)))
(defrel (b x) (conde ((== x 1)) ((== x 2)) ((== x 3))))
(define (c x y)
  (conde
    ((== x (list 1)) (== y 1))
    ((== x 2))
    (succeed (== y 3))))

;; === Scheme's tests choosing among goals
(define (a n x) (if (zero? n) (== x 0) (== x 1)))
(define (b x) (if (null? (run 1 (q) (== q x))) fail succeed))
(define (c extra x) (fresh () (== x 1) (or extra succeed)))
(define (maybe-goal n x) (and (> n 0) (== x n)))
(define (d n x) (or (maybe-goal n x) fail))

;; === else, defined for conde
(define else succeed)
(define (size items) (cond ((null? items) 0) (else 1)))
(run* (q) (conde ((== q 1)) (else (== q 2))))

;; === a choice between values gets no goal form
(display (cond ((== 1 2) 'yes) (else 'no))) ; expect: goal-as-condition "(run 1"
(run* (q) (== q (if (== 1 2) 'yes 'no))) ; expect: goal-as-condition "unify a variable"
;; --- fixed
(display (cond ((== 1 2) 'yes) (else 'no)))
(run* (q) (== q (if (== 1 2) 'yes 'no)))
