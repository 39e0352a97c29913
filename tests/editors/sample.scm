;; Joins two lists.
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (item rest more)
       (== front `(,item . ,rest))
       (== whole `(,item . ,more))
       (joino rest back more)))))

(run* (front back) (joino front back '(tea cup)))

(run 2 (whole) (fresh (front) (joino front '(end) whole)))

(run* (drink) (== drink 'tea) (joino `(,drink) '() '(milk)))

(run* (front) (jonio front '(cup) '(tea cup)))

(test "joins" (run* (whole) (joino '(a) '(b) whole)) '((a b)))
