(run* (q) (fresh (a b) (=/= `(,a 1) `(2 ,b)) (symbolo a) (absento 'x q) (numbero b) (== q (list a b))))
