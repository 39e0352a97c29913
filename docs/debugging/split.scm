(defrel (splito front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail more)
       (splito tail back more)
       (== front `(,head . ,tail))
       (== whole `(,head . ,more))))))

(run* (x y) (splito x y '(a)))
