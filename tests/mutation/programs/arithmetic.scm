;; Scheme's numbers, through project.
(defrel (totalo prices total)
  (conde
    ((== prices '()) (== total 0))
    ((fresh (price more subtotal)
       (== prices `(,price . ,more))
       (totalo more subtotal)
       (project (price subtotal)
         (== total (+ price subtotal)))))))

(defrel (someo items chosen)
  (conde
    ((== items '()) (== chosen '()))
    ((fresh (item more rest)
       (== items `(,item . ,more))
       (conde
         ((== chosen `(,item . ,rest)))
         ((== chosen rest)))
       (someo more rest)))))

(defrel (affordo prices budget basket)
  (fresh (total)
    (someo prices basket)
    (totalo basket total)
    (project (total budget)
      (if (<= total budget) succeed fail))))

(run* (q) (totalo '(1 2 3) q))
(run* (q) (affordo '(3 5 8) 8 q))
