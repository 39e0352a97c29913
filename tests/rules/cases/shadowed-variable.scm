;; === a pattern hides a variable or a parameter
(run* (q) (fresh (n box) (== box '(5)) (== q (list n)) (matche (box) (((,n)))))) ; expect: shadowed-variable
(define joino
  (lambda (front back whole)
    (matche (front whole)
      ((() ,back))))) ; expect: shadowed-variable "`back` on line 3"
;; --- fixed
(run* (q) (fresh (n box) (== box '(5)) (== q (list n)) (matche (box) (((,n^)) (== n^ n)))))
(define joino
  (lambda (front back whole)
    (matche (front whole)
      ((() ,back^) (== back^ back)))))

;; === a name twice in one list
(defrel (r p) (fresh (a d a) (== p `(,a . ,d)))) ; expect: shadowed-variable "twice"
;; --- safely fixed
(defrel (r p) (fresh (d a) (== p `(,a . ,d))))

;; === fresh hides a parameter
(define (heado items head) (fresh (head tail) (== items (cons head tail)))) ; expect: shadowed-variable "parameter"
;; --- fixed
(define (heado items head) (fresh (tail) (== items (cons head tail))))

;; === patterns that hide nothing in use
(defmatche (joino front back whole)
  ((() ,back ,back))
  (((,head . ,front) ,back (,head . ,rest)) (joino front back rest)))
(define (r p) (fresh (a) (matche (p) (((,a ,a))))))
(define (s p) (let ((a 1)) (matche (p) (((,a))))))

;; === plain nesting
(run* (q) (fresh (x) (== x 1) (fresh (x) (== x 2) (== q x))))
(define (r x) (fresh () (== x 1) (fresh (x) (== x 2))))
