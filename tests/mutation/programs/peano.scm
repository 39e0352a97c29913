;; Peano arithmetic and sorting, with define, lambda, cons and list.
(define addo
  (lambda (n m sum)
    (conde
      ((== n 'z) (== m sum))
      ((fresh (n-1 sum-1)
         (== n (list 's n-1))
         (== sum (list 's sum-1))
         (addo n-1 m sum-1))))))

(define timeso
  (lambda (n m product)
    (conde
      ((== n 'z) (== product 'z))
      ((fresh (n-1 partial)
         (== n (list 's n-1))
         (timeso n-1 m partial)
         (addo m partial product))))))

(define at-mosto
  (lambda (n m)
    (conde
      ((== n 'z))
      ((fresh (n-1 m-1)
         (== n (list 's n-1))
         (== m (list 's m-1))
         (at-mosto n-1 m-1))))))

(define inserto
  (lambda (n sorted longer)
    (conde
      ((== sorted '()) (== longer (list n)))
      ((fresh (head tail)
         (== sorted (cons head tail))
         (conde
           ((== longer (cons n sorted)) (at-mosto n head))
           ((fresh (rest)
              (== longer (cons head rest))
              (at-mosto (list 's head) n)
              (inserto n tail rest)))))))))

(define orderedo
  (lambda (items sorted)
    (conde
      ((== items '()) (== sorted '()))
      ((fresh (head tail partial)
         (== items (cons head tail))
         (orderedo tail partial)
         (inserto head partial sorted))))))

(define (peano n) (if (zero? n) 'z (list 's (peano (- n 1)))))

(test "adds" (run* (q) (addo '(s z) '(s z) q)) '((s (s z))))
(test "splits" (run* (n m) (addo n m '(s z))) '((z (s z)) ((s z) z)))
(test "multiplies" (run* (q) (timeso (peano 2) (peano 3) q)) (list (peano 6)))
(test "counts down" (run* (q) (at-mosto q '(s (s z)))) '(z (s z) (s (s z))))
(test "sorts" (run* (q) (orderedo (map peano '(2 0 1)) q)) (list (map peano '(0 1 2))))
