(defrel (reverseo items reversed)
  (conde
    ((== items '()) (== reversed '()))
    ((fresh (head tail part)
       (== items `(,head . ,tail))
       (reverseo tail part)
       (appendo part `(,head) reversed)))))

(run* (q) (reverseo q '(a b c)))
