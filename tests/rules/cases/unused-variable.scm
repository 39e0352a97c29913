;; === the fix leaves the layout tidy
(defrel (a x) (fresh (one two three) (== x `(,two)))) ; expect: unused-variable "`one`", unused-variable "`three`"
(define b (lambda (x) (fresh (only) (== x 1)))) ; expect: unused-variable
(define (c x)
  (fresh (head ; the first
          spare) ; expect: unused-variable
    (== x (list head))))
;; --- safely fixed
(defrel (a x) (fresh (two) (== x `(,two))))
(define b (lambda (x) (fresh () (== x 1))))
(define (c x)
  (fresh (head ; the first
          )
    (== x (list head))))

;; === a relation's parameter
(defrel (a x y) (== x 1)) ; expect: unused-variable "parameter `y`"
(define b (lambda (x y) (fresh (z) (== y (list z))))) ; expect: unused-variable "parameter `x`"

;; === a recursive clause that forgets a parameter
(defrel (copyo items copy)
  (conde
    ((== items '()) (== copy '()))
    ((fresh (head tail rest) ; expect: unused-variable "never mentions `copy`"
       (== items `(,head . ,tail))
       (copyo tail rest)))))

;; === a parameter that the goals around the clause mention, or that a base case leaves free
(define (lasto items item)
  (fresh (head tail)
    (== items (cons head tail))
    (conde ((== tail '()) (== head item)) ((lasto tail item)))))
(defrel (at-mosto n m)
  (conde ((== n 'z)) ((fresh (a b) (== n `(s ,a)) (== m `(s ,b)) (at-mosto a b)))))

;; === used once, named as unused, or not a relation's
(defrel (a p) (fresh (head tail) (== p `(,head . ,tail))))
(defrel (b _anything) (fresh (_) succeed))
(define (constant x) 1)
(defrel (c p) (matche (p) (((,head . ,tail)))))
(define-syntax delayed (syntax-rules () ((_ g) (fresh (spare) g))))
(run* (q) (delayed (== q 1)))

;; === a macro that compares the name, or quotes the goal, would notice the fix
(define-syntax kind (syntax-rules (else) ((_ else q) (== q 'keyword)) ((_ x q) (== q 'other))))
(define-syntax shown (syntax-rules () ((_ g q) (fresh () (== q 'g) g))))
(run* (q) (fresh (else) (kind else q))) ; expect: unused-variable
(run* (q) (shown (fresh (x) succeed) q)) ; expect: unused-variable
(run* (q) (fresh (spare) (kind 1 q))) ; expect: unused-variable
;; --- safely fixed
(define-syntax kind (syntax-rules (else) ((_ else q) (== q 'keyword)) ((_ x q) (== q 'other))))
(define-syntax shown (syntax-rules () ((_ g q) (fresh () (== q 'g) g))))
(run* (q) (fresh (else) (kind else q)))
(run* (q) (shown (fresh (x) succeed) q))
(run* (q) (fresh () (kind 1 q)))
