;; === alone and in pairs
(defrel (alonego items) (fresh (head tail) (== items `(,head . ,tail)) (alonego tail))) ; expect: no-base-case
(define pingo (lambda (n) (fresh (m) (== n (list 's m)) (pongo m)))) ; expect: no-base-case "through `pongo`"
(define pongo (lambda (n) (fresh (m) (== n (list 's m)) (pingo m))))
(defrel (callero n) (pingo n))
(run* (q) (callero q))

;; === a base case that fails
(defrel (lasto items item) ; expect: no-base-case
  (conde
    ((== items '()) fail)
    ((fresh (head tail) (== items `(,head . ,tail)) (lasto tail item)))))

;; === a base case anywhere on the cycle
(defrel (eveno n) (conde ((== n 'z)) ((fresh (m) (== n `(s ,m)) (oddo m)))))
(defrel (oddo n) (fresh (m) (== n `(s ,m)) (eveno m)))
(define (repeato goal) (conde (goal) ((repeato goal))))
(define (timeso n goal) (if (zero? n) succeed (fresh () goal (timeso (- n 1) goal))))
(define (nevero) (fresh () (nevero)))
