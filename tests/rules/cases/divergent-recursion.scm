;; === the recursive call comes too early
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . ,tail))
       (joino tail back rest) ; expect: divergent-recursion "`(out out in)`"
       (== whole `(,head . ,rest))))))
(run* (front back) (joino front back '(a b)))
(run* (whole) (joino '(a) '(b) whole))
;; --- fixed
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . ,tail))
       (== whole `(,head . ,rest))
       (joino tail back rest)))))
(run* (front back) (joino front back '(a b)))
(run* (whole) (joino '(a) '(b) whole))

;; === with lambda and cons, in a declared direction
;; relata: mode (in out)
;; relata: mode (out in)
(define doubleo
  (lambda (n twice)
    (conde
      ((== n '()) (== twice '()))
      ((fresh (m rest)
         (conso 1 m n)
         (doubleo m rest) ; expect: divergent-recursion "`m` and `rest` still unbound"
         (== twice (cons 1 (cons 1 rest))))))))

;; === left recursion over facts
(defrel (parento a b) (conde ((== a 'ann) (== b 'bob)) ((== a 'bob) (== b 'cy))))
(defrel (ancestoro a b)
  (conde
    ((parento a b))
    ((fresh (c) (ancestoro a c) (parento c b))))) ; expect: divergent-recursion
(run* (q) (ancestoro 'ann q))
;; --- fixed
(defrel (parento a b) (conde ((== a 'ann) (== b 'bob)) ((== a 'bob) (== b 'cy))))
(defrel (ancestoro a b)
  (conde
    ((parento a b))
    ((fresh (c) (parento c b) (ancestoro a c)))))
(run* (q) (ancestoro 'ann q))

;; === a cycle in the facts, which no order mends
(defrel (edgeo a b) (conde ((== a 1) (== b 2)) ((== a 2) (== b 1))))
(defrel (patho a b) (conde ((edgeo a b)) ((fresh (c) (edgeo a c) (patho c b)))))
(run* (q) (patho 1 q)) ; expect: divergent-recursion "`run n`"
(run 5 (q) (patho 1 q))

;; === mutual recursion in another file
(load "parity.scm")
(run* (q) (eveno q)) ; expect: divergent-recursion "`eveno`"
(run* (q) (eveno '(s (s z))))
;; --- file parity.scm
(defrel (eveno n) (conde ((== n 'z)) ((fresh (m) (== n `(s ,m)) (oddo m)))))
(defrel (oddo n) (fresh (m) (== n `(s ,m)) (eveno m)))

;; === the query's own order
(run* (a b) (fresh (c) (appendo a b c) (== c '(1 2)))) ; expect: divergent-recursion "after `(== c '(1 2))`"
;; --- fixed
(run* (a b) (fresh (c) (== c '(1 2)) (appendo a b c)))

;; === an accumulator that grows
(defrel (onto items done out)
  (conde
    ((== items '()) (== done out))
    ((fresh (head tail) (== items `(,head . ,tail)) (onto tail `(,head . ,done) out)))))
(run* (q) (onto q '() '(a b))) ; expect: divergent-recursion
(run* (q) (onto '(a b) '() q))

;; === a count that is more than the answers
(defrel (sizeo items n)
  (conde
    ((== items '()) (== n 'z))
    ((fresh (head tail m)
       (== items `(,head . ,tail))
       (sizeo tail m) ; expect: divergent-recursion "at most one answer"
       (== n `(s ,m))))))
(run 2 (items) (sizeo items '(s z)))

;; === two calls in the wrong order for one direction
(defrel (flipo items flipped)
  (conde
    ((== items '()) (== flipped '()))
    ((fresh (head tail part)
       (== items `(,head . ,tail))
       (flipo tail part) ; expect: divergent-recursion "after `(appendo part"
       (appendo part `(,head) flipped)))))
(run* (q) (flipo q '(a b c)))

;; === searches that end, or are meant not to
(defrel (sizeo items n)
  (conde
    ((== items '()) (== n 'z))
    ((fresh (head tail m) (== items `(,head . ,tail)) (sizeo tail m) (== n `(s ,m))))))
(run* (n) (sizeo '(a b) n))
(run* (n) (fresh (a b) (sizeo (list a b) n)))
(run* (n) (sizeo (iota 3) n))
(run 1 (items) (sizeo items '(s z)))
(run 3 (items n) (sizeo items n))
(run* (q) (onceo (sizeo q '(s z))))
(run* (q) (condu ((sizeo q '(s z)))))
(run* (q) (fresh (n) (symbolo q) (conde ((== q 'a)) ((== q 'b) fail (sizeo q n)))))
(test-divergence "backwards" (run* (items) (sizeo items '(s z))))

;; === a constraint or a Scheme test stops the recursion
(defrel (downo n) (conde ((== n 'z)) ((fresh (m) (symbolo m) (== n `(s ,m)) (downo m)))))
(run* (q) (downo q))
(define (counto n q) (if (> n 3) fail (conde ((== q n)) ((counto (+ n 1) q)))))
(run* (q) (counto 0 q))
(defrel (once-moreo x) (conde ((== x 1)) ((fresh (y) (== x 2) (=/= y 2) (once-moreo y)))))
(run* (q) (once-moreo q))

;; === a count that is more than the answers of two calls
(defrel (flipo items flipped)
  (conde
    ((== items '()) (== flipped '()))
    ((fresh (head tail part)
       (== items `(,head . ,tail))
       (appendo part `(,head) flipped) ; expect: divergent-recursion "`run 2`"
       (flipo tail part)))))
(run 1 (q) (flipo '(a b c) q))
(run 2 (q) (flipo '(a b c) q))

;; === the first edition meets the recursive clause first
;; relata: dialect=trs1
(define nato
  (lambda (n) (conde ((fresh (m) (== n (list 's m)) (nato m))) (else (== n 'z)))))
(define counto
  (lambda (n) (conde ((== n 'z)) (else (fresh (m) (== n (list 's m)) (counto m))))))
(run 1 (q) (nato q)) ; expect: divergent-recursion "before any answer"
(run 1 (q) (nato '(s z)))
(run 3 (q) (counto q))

;; === the occurs check may fail on what Scheme computes, before the recursion
(defrel (nato n) (conde ((== n 'z)) ((fresh (m) (== n `(s ,m)) (nato m)))))
(run* (q n) (== q (reverse (list q))) (nato n))

;; === a symmetric rule is one fault, whatever the queries
(defrel (linko a b) (conde ((== a 'x) (== b 'y)) ((linko b a)))) ; expect: divergent-recursion "only swaps its arguments"
(run* (q) (linko 'x 'y))
(run 1 (q) (linko q 'w))

;; === a swap among other goals
(defrel (linko a b)
  (conde ((== a 'x) (== b 'y)) ((symbolo a) (linko b a))))
(run* (q) (linko 'x 'y)) ; expect: divergent-recursion "one for each order"

;; === a swap of smaller arguments
(defrel (zigzago a b)
  (conde ((== a '())) ((fresh (h t) (== a (cons h t)) (zigzago b t)))))
(run* (q) (zigzago '(1) '(2)))
