(run* (x y)
  (project (x) (== y (+ x 1)))
  (project (y) (== x (- y 1))))
