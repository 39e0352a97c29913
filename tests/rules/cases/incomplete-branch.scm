;; === one clause leaves the value out
(run* (q)
  (fresh (n)
    (conde
      ((== n 2))
      (succeed))
    (project (n) (== q (* n n))))) ; expect: incomplete-branch "the clause on line 5"
(define areao
  (lambda (shape area)
    (fresh (side)
      (conde
        ((== shape (list 'square side)))
        ((== shape 'point)))
      (project (side) (== area (* side side)))))) ; expect: incomplete-branch "`side`"

;; === a declared output
;; relata: mode (in out)
(defrel (signo n sign) ; expect: incomplete-branch "some branches do not define"
  (conde
    ((== n 0) (== sign 'none))
    ((=/= n 0))))

;; === the branch without the value never comes to the use
(defrel (areao shape area)
  (fresh (side kind)
    (conde
      ((== shape `(square ,side)) (== kind 'square))
      ((== shape 'point) (== kind 'point)))
    (conde
      ((== kind 'square) (project (side) (== area (* side side))))
      ((== kind 'point) (== area 0)))))
(run* (q) (fresh (n) (conde ((== n 2)) ((== n 3)) (fail)) (project (n) (== q (* n n)))))
(run* (q) (fresh (n) (conda ((== n 2)) (succeed)) (project (n) (== q (* n n)))))

;; === a test that expects values
(defrel (drinko d) (conde ((== d 'tea)) (succeed)))
(test "both" (run* (q) (drinko q)) '(tea milk)) ; expect: incomplete-branch "a goal may be missing"
(test "first" (run 1 (q) (drinko q)) '(tea))
(test "committed" (run* (q) (conda ((== q 'tea)) (succeed))) '(tea))
