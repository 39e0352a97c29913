;; === a project on a variable that nothing defines
(run* (q) (fresh (n) (project (n) (== q (* n n))))) ; expect: incomplete "computes with `n`"
(define squareo
  (lambda (out)
    (fresh (n m)
      (== n m)
      (project (m) (== out (list (+ m 1))))))) ; expect: incomplete "`m`"

;; === each branch defines only one of two values
(run* (q)
  (fresh (a b)
    (conde ((== a 1)) ((== b 2)))
    (project (a b) (== q (+ a b))))) ; expect: incomplete "them all"

;; === through calls, helpers and files
(load "maths.scm")
(run* (q) (doubleo q 8)) ; expect: incomplete "`doubleo` computes with its `n`"
(define (quadrupleo n out) (fresh (half) (doubleo n half) (doubleo half out)))
(run* (q) (quadrupleo 2 q))
(run* (q) (quadrupleo q 8)) ; expect: incomplete
;; --- file maths.scm
(define (double n) (* 2 n))
(defrel (doubleo n twice) (project (n) (== twice (double n))))

;; === one fault, in the relation that has it
(defrel (brokeno out) (fresh (n) (project (n) (== out (+ n 1))))) ; expect: incomplete
(run* (q) (brokeno q))
(run* (q) (fresh (n m) (project (n) (== m (+ n 1))) (project (m) (== q (+ m 1))))) ; expect: incomplete

;; === a declared output
;; relata: mode (in out)
(defrel (tago item tagged) ; expect: incomplete "`label`, which is part of it"
  (fresh (label) (== tagged `(,label ,item))))
;; relata: mode (in out)
(define firsto (lambda (items item) (fresh (rest) (== items (cons item rest)))))
;; relata: mode (out in)
(define heado (lambda (items item) (fresh (rest) (== items (cons item rest))))) ; expect: incomplete
;; relata: mode (? in)
(define starto (lambda (items item) (fresh (rest) (== items (cons item rest)))))

;; === a declared mode that leaves a use without its value
;; relata: mode (out in)
(defrel (doubleo n twice) (project (n) (== twice (* 2 n)))) ; expect: incomplete

;; === many choices are not multiplied
(run* (q)
  (fresh (a b c d e f g h n)
    (membero a '(0 1 2 3 4 5 6 7 8 9)) (membero b '(0 1 2 3 4 5 6 7 8 9))
    (membero c '(0 1 2 3 4 5 6 7 8 9)) (membero d '(0 1 2 3 4 5 6 7 8 9))
    (membero e '(0 1 2 3 4 5 6 7 8 9)) (membero f '(0 1 2 3 4 5 6 7 8 9))
    (membero g '(0 1 2 3 4 5 6 7 8 9)) (membero h '(0 1 2 3 4 5 6 7 8 9))
    (project (a h) (== q (+ a h)))
    (project (n) (== q (+ n 1))))) ; expect: incomplete "`n`"

;; === values that are there, or not needed
(run* (q) (fresh (a b) (== q `(,a ,b))))
(run* (q) (fresh (n) (project (n) (== q (list n)))))
(run* (q) (fresh (n) (project (n) (if (number? n) (== q (+ n 1)) (== q 'none)))))
(run* (q) (fresh (p a d) (== p (cons a d)) (project (p) (== q (car p)))))
(run* (q) (fresh (all) (appendo '(1) '(2) all) (project (all) (== q (apply + all)))))
(run* (q) (fresh (n) (project (n) (begin (display n) succeed))))
(define (applyo relation out) (fresh (n) (relation n) (project (n) (== out (+ n 1)))))
(define (unboundo x) (project (x) (if (var? x) succeed fail)))
(run* (q) (fresh (n) (conda ((unboundo n) (== q 0)) ((project (n) (== q (+ n 1)))))))

;; === every variable of a query [strict]
(run* (q) (fresh (a b) (== q `(,a ,b)) (== a 1))) ; expect: incomplete "`q` and `b`"
(run* (q) (symbolo q)) ; expect: incomplete
(run* (q) (conde ((symbolo q)) ((== q 1))))
(run* (x y) (appendo x y '(1 2)))

;; === a test that expects values
(defrel (swapo pair swapped) (fresh (a b c) (== pair `(,a ,b)) (== swapped `(,b ,c))))
(test "swap" (run* (q) (swapo '(1 2) q)) '((2 1))) ; expect: incomplete "this test seems to expect a value for `q`"
(test "half" (run* (q) (swapo '(1 2) q)) '((2 _.0)))
(test "host" (run* (q) (fresh (a) (== q (car (list 1 a))))) '(1))

;; === answers that show a variable in a form of their own
(test "struct" (run* (q) (numbero q)) '(#s(Reply (_.0) ((num _.0)))))
(test "vector" (run* (q) (numbero q)) '(#(var 0)))

;; === a project that works in both directions, and arms that are never taken
(define (succo a b) (project (a b) (if (var? a) (== a (- b 1)) (== b (+ a 1)))))
(run* (q) (succo 3 q))
(run* (q) (succo q 3))
(define (applyo op a b r)
  (if (eq? op 'neg) (project (a) (== r (- a))) (project (a b) (== r (+ a b)))))
(define (commito op a b r)
  (conda ((== op 'neg) (project (a) (== r (- a)))) ((project (a b) (== r (+ a b))))))
(run* (q) (fresh (u) (applyo 'neg 1 u q)))
(run* (q) (fresh (u) (commito 'neg 1 u q)))
