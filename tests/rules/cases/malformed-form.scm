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
