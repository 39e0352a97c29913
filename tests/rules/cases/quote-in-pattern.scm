;; === quotes and backquotes in each form
(defrel (a x) (matche (x) (('red)) (('()))))  ; expect: quote-in-pattern "(quote red)", quote-in-pattern
(define b (lambdae (x y) ((`(,h . ,t) ,h)))) ; expect: quote-in-pattern "backquote"
(defmatche (c x) (((tag 'leaf ,n)))) ; expect: quote-in-pattern
(define (d x) (matche x ('red) (green))) ; expect: quote-in-pattern
;; --- fixed
(defrel (a x) (matche (x) ((red)) ((()))))
(define b (lambdae (x y) (((,h . ,t) ,h))))
(defmatche (c x) (((tag leaf ,n))))
(define (d x) (matche x (red) (green)))

;; === after the dot of a backquoted list
(defrel (singleo x items) (== items `(,x . '()))) ; expect: quote-in-pattern
;; --- fixed
(defrel (singleo x items) (== items `(,x . ())))

;; === an interpreter's patterns
(defrel (a e v) (matche (e) (((quote ,d)) (== d v)) (('()) (== v '()))))
(define (b e v) (matche (e) ((',d) (== d v))))
(define (c e v) (matche (e) (('()) (== v '())) (((cons ,h ,t)) (== v (cons h t)))))

;; === quotes outside the pattern
(defrel (a x y) (matche (x) ((red) (== y 'warm))))
(define (b x e) (== e `(cons ,x '())))
