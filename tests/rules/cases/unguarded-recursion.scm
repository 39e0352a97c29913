;; === a call that is made as the goal is built
(define (spino x) (spino x)) ; expect: unguarded-recursion
(run 1 (q) (spino q))
(define pingo (lambda (x) (let ((y (list x))) (pongo y)))) ; expect: unguarded-recursion
(defrel (pongo x) (pingo x))

;; === the fix suspends
(define (oneso x) (disj2 (== x 1) (oneso x))) ; expect: unguarded-recursion
;; --- fixed
(define (oneso x) (disj2 (== x 1) (fresh () (oneso x))))

;; === only defrel suspends in the second edition
;; relata: dialect=trs2
(define (repeato goal) (conde (goal) ((repeato goal)))) ; expect: unguarded-recursion "defrel"
(define (nato n)
  (conde
    ((== n 'z))
    ((fresh (m) (== n `(s ,m)) (nato m))))) ; expect: unguarded-recursion "any use of it hangs"
(run 2 (q) (nato q))
;; --- fixed
;; relata: dialect=trs2
(defrel (repeato goal) (conde (goal) ((repeato goal))))
(defrel (nato n)
  (conde
    ((== n 'z))
    ((fresh (m) (== n `(s ,m)) (nato m)))))
(run 2 (q) (nato q))

;; === a second-edition `fresh` builds its body at once, whatever the argument
;; relata: dialect=trs2
(define (nato n) (conde ((== n 'z)) ((fresh (m) (== n `(s ,m)) (nato m))))) ; expect: unguarded-recursion
(run* (q) (nato '(s z)))
(defrel (nevero) (nevero))

;; === left recursion in the first edition
;; relata: dialect=trs1
(define lefto (lambda (n) (conde ((lefto n)) (else (== n 1))))) ; expect: unguarded-recursion
(define righto (lambda (n) (conde ((== n 1)) (else (righto n)))))

;; === suspended, or stopped by Scheme
(define (repeato goal) (conde (goal) ((repeato goal))))
(define alwayso (conde (succeed) (alwayso)))
(define (allo goals) (if (null? goals) succeed (conj2 (car goals) (allo (cdr goals)))))

;; === a second-edition relation in the first edition's style
;; relata: dialect=trs2
(define ino
  (lambda (x l)
    (fresh (a d) (== l (cons a d)) (conde ((== a x)) ((ino x d)))))) ; expect: unguarded-recursion "defrel"
;; --- fixed
;; relata: dialect=trs2
(defrel (ino x l)
    (fresh (a d) (== l (cons a d)) (conde ((== a x)) ((ino x d)))))
