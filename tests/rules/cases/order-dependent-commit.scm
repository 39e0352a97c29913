;; === the value comes after the choice
(run* (x)
  (conda ((== x 'olive)) ((== x 'oil))) ; expect: order-dependent-commit "`x`"
  (== x 'oil))
(define picko
  (lambda (item)
    (fresh (items)
      (onceo (membero item items)) ; expect: order-dependent-commit "`items`"
      (== items (list 1 2)))))
;; --- fixed
(run* (x)
  (== x 'oil)
  (conda ((== x 'olive)) ((== x 'oil))))
(define picko
  (lambda (item)
    (fresh (items)
      (== items (list 1 2))
      (onceo (membero item items)))))

;; === the value comes first, or is only passed on
(run* (x) (== x 'oil) (conda ((== x 'olive)) ((== x 'oil))))
(run* (q) (fresh (x) (conda ((== x 'olive)) ((== x 'oil))) (== q (list x))))
(run* (x) (conde ((== x 'olive)) ((== x 'oil))) (== x 'oil))

;; === the value comes from a later call
(defrel (oilo x) (== x 'oil))
(run* (x) (conda ((== x 'olive)) ((== x 'oil))) (oilo x)) ; expect: order-dependent-commit "`(oilo x)`"
(run* (x) (conda ((== x 'olive)) (succeed)) (membero x '(oil))) ; expect: order-dependent-commit
(run* (x) (condu ((== x '(a))) (succeed)) (appendo '() '(b) x)) ; expect: order-dependent-commit

;; === a later call that only passes the value on, and an input
(defrel (sameo x y) (== x y))
(run* (q) (fresh (x) (conda ((== x 'olive)) ((== x 'oil))) (sameo x q)))
(defrel (checko x) (conda ((== x 'olive) fail) (succeed)) (pairo x))

;; === no fix moves an effect
(run* (x) (conda ((== x 'a) (begin (display x) succeed)) (succeed)) (== x 'b)) ; expect: order-dependent-commit
;; --- fixed
(run* (x) (conda ((== x 'a) (begin (display x) succeed)) (succeed)) (== x 'b))
