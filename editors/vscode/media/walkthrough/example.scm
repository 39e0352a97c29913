;; `whole` is `front` followed by `back`.
(defrel (appendo front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (item rest more)
       (== front `(,item . ,rest))
       (== whole `(,item . ,more))
       (appendo rest back more)))))

;; Hover on `run*`, or choose Run above it.
(run* (x y) (appendo x y '(a cup of tea)))

;; This one has no answer. Choose Why.
(run* (x) (appendo x '(milk) '(a cup of tea)))

(test "joins two lists"
  (run* (q) (appendo '(a cup) '(of tea) q))
  '((a cup of tea)))
