;; === data
(run* (q) (== q 1) 'done) ; expect: not-a-goal
(defrel (r x) (fresh (a) `(,a . ,x))) ; expect: not-a-goal
(define s (lambda (x) (fresh (a) (cons a x)))) ; expect: not-a-goal "Scheme value"
(run* (q) (== q 1) q) ; expect: not-a-goal "logic variable"
(run* (q) (run* (x) (== x q))) ; expect: not-a-goal "use `fresh`"

;; === Scheme's own tests and effects
(define (r x) (conde ((== x 1) #t) ((equal? x 2)))) ; expect: not-a-goal "`succeed`", not-a-goal "`==`"
(defrel (s x) (display x) (== x 1)) ; expect: not-a-goal "effect"
(defrel (t x) (project (x) (> x 0))) ; expect: not-a-goal "with `if`"
(run* (q) (= q 1)) ; expect: not-a-goal "`==`"
;; --- fixed
(define (r x) (conde ((== x 1) succeed) ((== x 2))))
(defrel (s x) (begin (display x) succeed) (== x 1))
(defrel (t x) (project (x) (if (> x 0) succeed fail)))
(run* (q) (== q 1))

;; === a function, however it recurs
(define (size items) (if (null? items) 0 (+ 1 (size (cdr items)))))
(define (done? items) (if (null? items) #t (done? (cdr items))))
(run* (q) (size '(a))) ; expect: not-a-goal
(run* (q) (done? '(a))) ; expect: not-a-goal

;; === one branch
(define (r n x) (fresh () (if (zero? n) #f (== x n)))) ; expect: not-a-goal "`fail`"

;; === a relation that is not called
(defrel (teao x) (== x 'tea))
(define (maybeo goal) (conde (goal) (succeed)))
(run* (q) teao) ; expect: not-a-goal "call it"
(run* (q) (maybeo teao)) ; expect: not-a-goal "call it"

;; === too many parentheses
(run* (q) ((== q 1))) ; expect: not-a-goal
(run* (q) (fresh (x) ((== q x) (== x 1)))) ; expect: not-a-goal
(define (r q) (fresh () (== q 1) (succeed))) ; expect: not-a-goal
;; --- fixed
(run* (q) (== q 1))
(run* (q) (fresh (x) (fresh () (== q x) (== x 1))))
(define (r q) (fresh () (== q 1) succeed))

;; === goals that Scheme computes
(define (allo goals) (if (null? goals) succeed (fresh () (car goals) (allo (cdr goals)))))
(define (picko n x) (fresh () (cond ((= n 0) (== x 0)) ((= n 1) (== x 1)))))
(define (checko n x) (fresh () (if (number? n) (== x n) (error 'checko "no number"))))
(define traceo (lambda (state) (display state) state))
(run* (q) (let ((goal (== q 1))) goal) (begin (display q) succeed) (apply == (list q 1)))
(run* (q) (== q 1) traceo (lambda (state) state))

;; === a negated goal is one fault
(run* (q) (not (== q 'b))) ; expect: not-a-goal "=/="
;; --- fixed
(run* (q) (=/= q 'b))

;; === lists of goals
(defrel (bito b) (conde ((== b 0)) ((== b 1))))
(run* (a b) (map bito (list a b))) ; expect: not-a-goal "recursive relation that calls `bito`"
(run* (a b) (list (bito a) (bito b))) ; expect: not-a-goal "join a list of goals"
(run* (q a b) (== q (map bito (list a b)))) ; expect: discarded-goal "recursive relation"

;; === goals that are data
(load "mk.scm")
(run* (q) (fresh (y) (== y 10) (lesso q y)))
;; --- file mk.scm
(define (== a b) (vector '== a b))
(define (lesso a b) (vector '< a b))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (let ((x (box 'x)) ...) (vector 'all g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (vector 'any (vector 'all g ...) ...))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (solve (fresh (q) g ...)))))
