;; === every way to define a relation
(defrel (a x y) (== x y))
(define b (lambda (x y) (== x y)))
(define (c x . more) (== x more))
(define d b)
(define e (case-lambda ((x) (== x 1)) ((x y z) (== x y))))
(run* (q) (a q)) ; expect: wrong-arity "`a` takes 2 arguments (`x y`), but is given 1"
(run* (q) (b q 1 2)) ; expect: wrong-arity
(run* (q) (c)) ; expect: wrong-arity "at least 1 argument "
(run* (q) (d q)) ; expect: wrong-arity
(run* (q) (e q q)) ; expect: wrong-arity "1 or 3 arguments"

;; === built-in and bundled names
(run* (q) (== q)) ; expect: wrong-arity
(run* (q) (== q (cons 1))) ; expect: wrong-arity
(run* (q) (appendo q '())) ; expect: wrong-arity

;; === local relations
(define (r q)
  (define (innero x) (== x 1))
  (letrec ((othero (lambda (x) (== x 2))))
    (conde
      ((innero)) ; expect: wrong-arity
      ((othero q q))))) ; expect: wrong-arity
(define (s q) (let loop ((x q)) (conde ((== x 1)) ((loop))))) ; expect: wrong-arity

;; === relations as values
(define (twiceo relation a c) (fresh (b) (relation a b) (relation b c)))
(define (equalo-to x) (lambda (y) (== x y)))
(run* (q) (twiceo symbolo 1 q)) ; expect: wrong-arity "`twiceo` calls it with 2"
(run* (q) (twiceo (lambda (a b c) (== a b)) 1 q)) ; expect: wrong-arity
(run* (q) ((equalo-to 1) q q)) ; expect: wrong-arity

;; === in a macro's argument, once
(define-syntax twice (syntax-rules () ((_ g) (fresh () g g))))
(run* (q) (twice (== q))) ; expect: wrong-arity

;; === each query sees the definition above it
(define (r x) (== x 1))
(run* (q) (r q))
(run* (q) (r q q)) ; expect: wrong-arity
(define (r x y) (== x y))
(run* (q) (r q 1))
(run* (q) (r q)) ; expect: wrong-arity

;; === a relation may be called under a later definition
(define (r x) (== x 1))
(define (s x) (r x 2))
(define (r x y) (== x y))
(run* (q) (s q))

;; === redefined, shadowed and assigned names
(define (appendo a b) (== a b))
(run* (q) (appendo q 1))
(define (applyo conso x) (conso x))
(run* (q) (applyo symbolo q))
(define r (lambda (x) (== x 1)))
(set! r (lambda (x y) (== x y)))
(run* (q) (r q 1))

;; === a procedure that picks how to call its argument
(define (callo relation binary? x) (if binary? (relation x x) (relation x)))
(run* (q) (callo symbolo #f q))
