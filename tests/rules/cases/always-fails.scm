;; === contradictions
(run* (q) (== q 1) (== q 2)) ; expect: always-fails "`(== q 2)` contradicts `(== q 1)`"
(run* (q) (symbolo q) (numbero q)) ; expect: always-fails
(run* (q) (fresh (a) (=/= a q) (== a q))) ; expect: always-fails
(run* (q) (absento 'cat q) (== q '(a (cat)))) ; expect: always-fails
(run* (q) (membero q '(1 2)) (membero q '(3 4))) ; expect: always-fails
(defrel (signo n sign)
  (conde
    ((== n 0) (== sign 'none))
    ((== n 1) (== sign 'plus) (== n 2)))) ; expect: always-fails "this clause"
(define heado
  (lambda (items head)
    (fresh (rest)
      (== items (cons head rest))
      (conde
        ((== rest '()))
        ((== items '())))))) ; expect: always-fails "contradicts `(== items (cons head rest))`"

;; === calls that no clause matches
(defrel (evalo term value)
  (conde
    ((== term `(quote ,value)))
    ((fresh (inner) (== term `(twice ,inner)) (evalo `(thrice ,inner) value))))) ; expect: always-fails "no clause of `evalo`"
(define numeralo
  (lambda (n)
    (conde
      ((== n '()))
      ((fresh (rest) (== n (cons 1 rest)) (numeralo rest))))))
(run 1 (q) (numeralo q) (numbero q)) ; expect: always-fails "contradicts `(numeralo q)`"
(run* (q) (appendo 5 q '())) ; expect: always-fails

;; === patterns, named goals, local relations and constructors
(define (succ n) `(s ,n))
(define start '(s z))
(defrel (zeroo n) (matche (n) ((z)) (((s ,m)) (== n 'z) (== m 'z)))) ; expect: always-fails
(run* (q) (== (succ q) start) (numbero q)) ; expect: always-fails
(run* (q)
  (let loop ((n q))
    (conde
      ((== n 1))
      ((symbolo q) (== q 1) (loop n))))) ; expect: always-fails

;; === a test that expects answers
(defrel (eveno n) (conde ((== n 'z)) ((fresh (m) (== n `(s (s ,m))) (eveno m)))))
(test "three" (run* (q) (eveno '(s (s (s z))))) '(_.0)) ; expect: always-fails "expects answers"
(test "two" (run* (q) (eveno '(s (s z)))) '(_.0))
(test "few" (run* (q) (membero q '(a b))) '(a b c)) ; expect: always-fails "at most 2"
(run* (q) (eveno '(s (s (s z)))))

;; === one fault, and not its consequences
(defrel (oneo n) (== n 1) (symbolo n)) ; expect: always-fails
(defrel (twoo n) (conde ((== n 2)) ((oneo n))))
(run* (q) (oneo q))
(run* (q) (twoo 1))

;; === redefinitions take effect in order
(define (colouro c) (== c 'red))
(define (painto c) (fresh () (colouro c)))
(run* (q) (painto 'red))
(define (colouro c) (== c 'blue))
(run* (q) (painto 'blue))
(run* (q) (painto 'red)) ; expect: always-fails

;; === failure that is meant
(define nevero (== 0 1))
(run* (q) fail)
(run* (q) nevero)
(run* (q) (== #t #f))
(run* (q) (conde ((== q 1) fail) ((== q 2))))
(test "none" (run* (q) (== q 1) (== q 2)) '())
(null? (run* (q) (== q 1) (== q 2)))
(run* (q) (== q 1) (== q 2)) ; => ()
(run* (q) (== q 1) (== q 2)) ; Nothing is both.
;; '()
(run* (q) (== q 1) (conde ((== q 1)) ((== q 2))))
(defrel (guesso x) (conde ((== x 1)) ((== x 2))) (=/= x 1))
(define-syntax either
  (syntax-rules () ((_ x) (conde ((== x 1)) ((== x 2))))))
(defrel (fixedo) (either 1))

;; === what cannot be known
(run* (q) (== q (gensym)) (symbolo q))
(run* (q) (== q (map - '(1))) (== q '(-1)))
(run* (q) (== q 1.5) (== q 1.50))
(run* (q) (== q "a") (== q "a"))
(define limit 1)
(set! limit 2)
(run* (q) (== q limit) (== q 2))

;; === numbers where the numerals are lists
(run* (q) (pluso 1 2 q)) ; expect: always-fails "no clause of `pluso`"
(run* (q) (pluso '(1) '(0 1) q) (numbero q)) ; expect: always-fails
(run* (q) (numbero q) (pluso q '(1) '(0 1))) ; expect: always-fails
(run* (q) (pluso (build-num 1) (build-num 2) q) (numbero q)) ; expect: always-fails
(run* (q) (pluso (build-num 3) q 5)) ; expect: always-fails
(run* (q) (== q (build-num 3)) (numbero q)) ; expect: always-fails
(run* (q) (pluso (build-num 3) q (build-num 5)))
(run* (q) (numbero q) (pluso q '() 5))

;; === what Scheme code ends in
(define (peano n) (if (zero? n) 'z (list 's (peano (- n 1)))))
(define (unwrapped x) (if (pair? x) (unwrapped (car x)) x))
(define (counted-down n) (if (zero? n) '() (counted-down (- n 1))))
(run* (q) (== q (peano 2)) (numbero q)) ; expect: always-fails
(run* (q) (== q (counted-down 2)) (symbolo q)) ; expect: always-fails
(run* (q) (== q (peano 0)) (symbolo q))
(run* (q) (== q (unwrapped '((1)))) (numbero q))

;; === relations that call each other
(define (wordso l) (conde ((== l '())) ((some-wordso l))))
(define (some-wordso l) (fresh (word rest) (== l (cons word rest)) (symbolo word) (wordso rest)))
(run 1 (q) (wordso 'word)) ; expect: always-fails
(run 1 (q) (wordso '(word)))

;; === plain numbers for numerals
(run* (n) (pluso 2 3 n)) ; expect: always-fails "write `(build-num 2)`"
(run 1 (n) (numbero n) (<o n '(1 1))) ; expect: always-fails "`numbero` never holds"
;; --- fixed
(run* (n) (pluso (build-num 2) (build-num 3) n))
(run 1 (n) (numbero n) (<o n '(1 1)))

;; === two constants that differ are a way to write fail
(define (firsto l x)
  (conde ((== l '()) (== 'no 'yes)) ((fresh (d) (== l (cons x d))))))
(defrel (nevero x) (conde ((== x 1)) ((== 1 2))))

;; === a unifier that knows bags overturns only what is said of them
(load "mk.scm")
(define (pairedo b) (== b '(bag 1 2)))
(run* (q) (== q '(bag 1 2)) (== q '(bag 2 1)))
(run* (q) (pairedo '(bag 2 1)))
(run* (q) (== q (list q)))
(run* (q) (== q '(1 2)) (== q '(2 1))) ; expect: always-fails
;; --- file mk.scm
(define (bag? t) (and (pair? t) (eq? (car t) 'bag)))
(define (unify a b s)
  (cond ((and (bag? a) (bag? b)) (and (equal? (sort < (cdr a)) (sort < (cdr b))) s))
        ((and (pair? a) (pair? b)) (unify (cdr a) (cdr b) (unify (car a) (car b) s)))
        (else (and (equal? a b) s))))
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
