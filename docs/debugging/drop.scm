(defrel (dropo x items out)
  (conde
    ((== items '()) (== out '()))
    ((== items `(,x . ,out)))
    ((fresh (head tail rest)
       (== items `(,head . ,tail))
       (== out `(,head . ,rest))
       (dropo x tail rest)))))

(run* (q) (dropo 'b '(a b) q))

(test "absent" (run* (q) (dropo 'z '(a) q)) '((a)))
(test "present" (run* (q) (dropo 'b '(a b) q)) '((a)))
