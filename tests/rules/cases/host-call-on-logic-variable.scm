;; === the fix projects the variable
(run* (q) (fresh (n) (== n 2) (== q (* n n)))) ; expect: host-call-on-logic-variable "`*` is given"
(defrel (heado q)
  (fresh (items)
    (== items '(a b))
    (== q ; the first
        (car items)))) ; expect: host-call-on-logic-variable
;; --- fixed
(run* (q) (fresh (n) (== n 2) (project (n) (== q (* n n)))))
(defrel (heado q)
  (fresh (items)
    (== items '(a b))
    (project (items)
      (== q ; the first
          (car items)))))

;; === one variable is left out of project
(run* (q) (fresh (a b) (== a 1) (== b 2) (project (a) (== q (+ a b))))) ; expect: host-call-on-logic-variable "`b`"

;; === aliases, splices, map and patterns
(run* (q) (fresh (x) (let ((y x)) (== q (cdr y))))) ; expect: host-call-on-logic-variable
(run* (q) (fresh (x) (== q `(,@x end)))) ; expect: host-call-on-logic-variable "`,@`"
(run* (q) (fresh (x) (== q (map list x)))) ; expect: host-call-on-logic-variable
(run* (q) (fresh (x) (== q (assoc 'a x)))) ; expect: host-call-on-logic-variable
(defrel (r p q) (matche (p) (((,a . ,d)) (== q (length d))))) ; expect: host-call-on-logic-variable

;; === through the file's own procedures
(define (double n) (* 2 n))
(define doubleo (lambda (n m) (== m (double n))))
(run* (q) (doubleo q 4)) ; expect: host-call-on-logic-variable "`doubleo` passes to `*`"
(run* (q) (doubleo 2 q))

;; === a variable that is called
(run* (q) (fresh (a b) (== q (a b)))) ; expect: host-call-on-logic-variable "called"
;; --- fixed
(run* (q) (fresh (a b) (== q (list a b))))

;; === a test that cannot see the value
(run* (q) (fresh (x) (== x '()) (if (null? x) (== q 1) (== q 2)))) ; expect: host-call-on-logic-variable "always false"

;; === procedures that only carry the variable
(define (wrap x) (list 'box x))
(define (head-or x) (if (pair? x) (car x) x))
(run* (q) (fresh (x y) (== q (cons (wrap x) (append '(a) y))) (== x (head-or y))))
(run* (q) (fresh (x) (== q `(a ,@x))))
(run* (q) (fresh (x) (== q (car (list x)))))
(run* (q) (fresh (x) (== x 1) (project (x) (== q (+ x 1)))))
(run* (q) (fresh (x) (let ((x 1)) (== q (+ x 1)))))

;; === a procedure that walks a Scheme list
(define (counto items out)
  (if (null? items)
      (== out 'z)
      (fresh (rest) (== out (list 's rest)) (counto (cdr items) rest))))
(define (first-or-selfo term out)
  (cond
    ((null? term) fail)
    ((pair? term) (== out (car term)))
    (else (== out term))))
(run* (q) (fresh (l) (== l '(1)) (counto l q))) ; expect: host-call-on-logic-variable "passes to `cdr`"
(run* (q) (fresh (x) (== x 1) (counto (list x x) q)))
(run* (q) (fresh (x) (== x 1) (first-or-selfo x q)))

;; === a use that a test of the variable guards
(define (head-of x) (and (pair? x) (car x)))
(define (leaf? x) (vector? x))
(run* (q) (fresh (x) (== q (if (pair? x) (car x) x))))
(run* (q) (fresh (x) (== q (or (not (pair? x)) (car x)))))
(run* (q) (fresh (x) (if (var? x) succeed (fresh () (== q (+ x 1))))))
(run* (q) (fresh (x) (== q (cond ((leaf? x) 0) (else (car x))))))
(run* (q) (fresh (x) (== q (head-of x))))
(run* (q) (fresh (x) (== q (if #f (car x) x))))

;; === the arm that the variable does reach, and a helper in another file
(load "sizes.scm")
(run* (q) (fresh (x) (== q (if (var? x) (car x) x)))) ; expect: host-call-on-logic-variable "`car`"
(run* (q) (fresh (x) (== q (size x)))) ; expect: host-call-on-logic-variable "`size` passes to `cdr`"
;; --- file sizes.scm
(define (size items) (if (null? items) 0 (+ 1 (size (cdr items)))))
