;; === clauses without their parentheses
(defrel (drinko q) (conde (== q 'tea) ((== q 'cup)))) ; expect: malformed-form
(define drinko2 (lambda (q) (conde ((== q 'tea)) (drinko q)))) ; expect: malformed-form

;; === fresh without its variables
(define (r q) (fresh x (== q x))) ; expect: malformed-form

;; === a comma with no backquote
(defrel (r a q) (== q (list ,a))) ; expect: malformed-form

;; === a list without its quote
(run* (q) (== q (1 2 3))) ; expect: malformed-form "it is data"
(define (r a q) (== q ('tag a))) ; expect: malformed-form
;; --- fixed
(run* (q) (== q (list 1 2 3)))
(define (r a q) (== q (list 'tag a)))

;; === clauses of goal values
(define (eithero left right) (conde (left) (right)))
(define (botho left right) (conde (left right)))
(run* (q) (conde (succeed (== q '(1 2 3))) (fail)))

;; === a list that is called
(run* (q) (fresh (a b) (== q ((list 'k 'k) (list a b))))) ; expect: malformed-form "it is data"
(define table '(a b))
(run* (q) (== q (table 1))) ; expect: malformed-form "`table`"
(run* (q) (let ((pair (cons 1 2))) (== q (pair)))) ; expect: malformed-form
;; --- fixed
(run* (q) (fresh (a b) (== q (list (list 'k 'k) (list a b)))))
(define table '(a b))
(run* (q) (== q (list table 1)))
(run* (q) (let ((pair (cons 1 2))) (== q (list pair))))

;; === a name that holds a procedure by the time it is called
(define hook '())
(set! hook (lambda (x) x))
(define later '())
(define (use x) (later x))
(define (later x) x)
(run* (q) (== q (hook (use ((car (list car)) '(1))))))
